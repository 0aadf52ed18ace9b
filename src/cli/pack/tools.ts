// What only packing needs is fetched into the cache on first use, so that it adds nothing to the library's install.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Esbuild from 'esbuild';
import { cached } from '../cache.js';
import { runStep } from '../step.js';

const VERSIONS = {
  esbuild: '0.28.2',
  resedit: '3.1.0',
  'npm-packlist': '10.0.4',
  '@npmcli/map-workspaces': '5.0.3',
};

export interface Tools {
  readonly esbuild: typeof Esbuild;
}

/** Gives the package's folder. It may be a package for another platform. */
export async function fetchPackage(name: string, version: string): Promise<string> {
  const key = ['pack', name, version, process.platform, process.arch].map(encodeURIComponent).join('-');
  const project = await cached(key.replaceAll('*', 'x'), async (scratch) => {
    const cwd = join(scratch, 'project');
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ dependencies: { [name]: version } }));
    const flags = ['--force', '--ignore-scripts', '--include=optional', '--no-audit', '--no-fund'];
    await runStep(`Fetching ${name} ${version} with npm`, ['npm', 'install', '--prefix=.', ...flags], {
      cwd,
    });
    return cwd;
  });
  return join(project, 'node_modules', name);
}

export async function loadTool<T>(name: keyof typeof VERSIONS): Promise<T> {
  const { resolve } = createRequire(`${await fetchPackage(name, VERSIONS[name])}.js`);
  return (await import(pathToFileURL(resolve(name)).href)) as T;
}

export async function loadTools(): Promise<Tools> {
  return { esbuild: await loadTool('esbuild') };
}
