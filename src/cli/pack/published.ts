// npm's own libraries say what it would publish. `npm pack --dry-run` is not asked, because npm 10 runs the package's
// `prepare` script even with --ignore-scripts, and because it refuses a package that has no version.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { upFrom } from '../../util/folders.js';
import { SetupError } from '../failure.js';
import { type Manifest, readManifest } from '../manifests.js';
import { shown } from './files.js';
import { loadTool } from './tools.js';

type Packlist = (tree: object, workspace?: Workspace) => Promise<string[]>;
type MapWorkspaces = (options: { cwd: string; pkg: Manifest }) => Promise<Map<string, string>>;

interface Workspace {
  readonly prefix: string;
  readonly workspaces: readonly string[];
}

/** The project that has this package as a workspace. npm heeds the ignore files of that project too. */
async function workspaceOf(folder: string): Promise<Workspace | undefined> {
  for (const prefix of upFrom(dirname(folder))) {
    const pkg = existsSync(join(prefix, 'package.json')) ? readManifest(prefix) : undefined;
    if (!pkg?.workspaces) continue;
    const { default: mapWorkspaces } = await loadTool<{ default: MapWorkspaces }>('@npmcli/map-workspaces');
    const members = await mapWorkspaces({ cwd: prefix, pkg });
    if ([...members.values()].includes(folder)) return { prefix, workspaces: [folder] };
  }
  return undefined;
}

/** The files of a package that npm would publish, as paths from its folder with slashes. */
export async function publishedFiles(folder: string): Promise<Set<string>> {
  const { default: packlist } = await loadTool<{ default: Packlist }>('npm-packlist');
  const { files, main, bin } = readManifest(folder);
  // npm gives the list a `bin` in its long form. The tree has no dependencies, because pack lays those out by itself.
  const manifest = { files, main, bin: typeof bin === 'string' ? { bin } : bin };
  try {
    return new Set(await packlist({ path: folder, package: manifest }, await workspaceOf(folder)));
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`npm cannot tell which files of ${shown(folder)} it would publish: ${error}`);
  }
}
