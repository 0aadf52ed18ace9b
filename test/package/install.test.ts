// The package as users get it: real installs, from a copy of this checkout, so that its dist/ is left alone.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startPacked } from '../support/packing.js';
import { launch, node, root } from '../support/project.js';
import { stages } from '../support/tutorial.js';
import { answerDialog, clickIn, closeWindow, hasTk, works } from '../support/window.js';
import { countInTk, sampleSuite } from './sample-suite.js';
import { edit, readmeFiles, toolkitSample, work } from './samples.js';
import { sh, withoutCompiler } from './shell.js';

/** For a step that downloads, or that builds an addon if the cache lacks it. */
const SLOW = 20 * 60_000;
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((key) => key !== './package.json')
  .map((key) => `async-gui${key.slice(1)}`);

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'async-gui-package-')));
const repository = join(scratch, 'async-gui.git');
const tarball = join(scratch, `clone/async-gui-${manifest.version}.tgz`);
const bare = withoutCompiler(join(scratch, 'bin'));

beforeAll(async () => {
  // The files as they are now, committed or not.
  const git = `git --git-dir='${repository}' --work-tree='${root}' -c user.name=test -c user.email=test@example.com`;
  const env = { ...bare.env, GIT_CONFIG_GLOBAL: '/dev/null' };
  await sh(root, `git init --bare '${repository}' && ${git} add --all && ${git} commit -m Snapshot`, env);
  await sh(scratch, `git clone '${repository}' clone && cd clone && npm ci && npm pack`, bare.env);
}, SLOW);

afterAll(() => rmSync(scratch, { recursive: true, force: true }), SLOW);

function write(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
}

describe('the tarball', () => {
  const bin = (name) => `'${join(root, 'node_modules/.bin', name)}'`;

  test('satisfies publint', async () => {
    expect(await sh(scratch, `${bin('publint')} run --strict '${tarball}'`)).toMatch('All good!');
  });

  test('satisfies arethetypeswrong', async () => {
    // The rule says that require() cannot load an ES module. It can in every Node that the package supports, and
    // a second, CommonJS copy would have classes and pools of its own.
    const report = await sh(
      scratch,
      `${bin('attw')} '${tarball}' --ignore-rules cjs-resolves-to-esm -f ascii`,
    );
    expect(report).toMatch('No problems found');
    expect(entries.filter((entry) => !report.includes(`"${entry}"`))).toEqual([]);
  });
});

// `setup` fails without Tk, and `pack` takes this machine's.
describe.skipIf(!hasTk)('a project that init makes from the tarball', () => {
  const parent = join(scratch, 'projects with spaces');
  const tool = join(parent, 'checksum');
  const run = (cwd, command) => sh(cwd, command, { DISPLAY: '', ...bare.env });

  beforeAll(async () => {
    mkdirSync(parent);
    await sh(parent, `npm init -y && npm install '${tarball}'`, bare.env);
    expect(await sh(parent, 'npx async-gui init first', bare.env)).toMatch('The project is ready.');
    for (const name of ['node_modules', 'package.json', 'package-lock.json'])
      rmSync(join(parent, name), { recursive: true });
    // It needs neither the place where it was made, nor the tarball.
    renameSync(join(parent, 'first'), tool);
    expect(readFileSync(join(tool, 'package-lock.json'), 'utf8')).not.toMatch(basename(scratch));
  }, SLOW);

  test('passes its tests and its type check', async () => {
    expect(await run(tool, 'npm test && npm run check')).toMatch(/pass 5\n.*fail 0/);
    expect(bare.attempts()).toBe('');
  });

  test('starts', async () => {
    const ended = sh(tool, 'npm start --silent', bare.env);
    await clickIn('Primes', 50, 86);
    await closeWindow('Primes');
    expect(await ended).toBe('');
  });

  test(
    "packs, and so does the tutorial's program in its place",
    async () => {
      const program = `'${join(tool, 'packed/first-linux/first')}'`;
      await sh(tool, 'npm run pack');
      const first = sh(scratch, program);
      await clickIn('Primes', 50, 86);
      await closeWindow('Primes');
      expect(await first).toBe('');

      write(tool, [...stages.values()].at(-1));
      write(scratch, { 'abc.txt': 'abc' });
      await sh(tool, 'npm run pack');
      const second = sh(scratch, program);
      await clickIn('Checksum', 260, 115);
      await answerDialog({ kind: 'open', title: 'Open' }, join(scratch, 'abc.txt'));
      await answerDialog({ kind: 'prompt', title: 'Input' }, '0');
      // The verdict comes only once the task has given a checksum.
      await answerDialog({ kind: 'message', title: 'Message' }, true);
      await closeWindow('Checksum');
      expect(await second).toBe('');
    },
    SLOW,
  );
});

describe.each([
  ['tarball', tarball],
  ['git', `git+${pathToFileURL(repository)}`],
])('installed from %s', (name, source) => {
  const app = join(scratch, `from-${name}`);
  const logs = join(scratch, `logs-${name}`);

  beforeAll(async () => {
    mkdirSync(app);
    await sh(app, 'npm init -y && npm pkg set type=module', bare.env);
    await sh(app, `npm install '${source}'`, { ...bare.env, npm_config_logs_dir: logs });
  }, SLOW);

  test('nothing was compiled, and no toolkit fetched', () => {
    expect(bare.attempts()).toBe('');
    // An install from git runs a second npm, for the devDependencies, which logs here too.
    const log = readdirSync(logs)
      .map((file) => readFileSync(join(logs, file), 'utf8'))
      .join('');
    const fetched = [...log.matchAll(/\/([\w.-]+?)-\d[\w.-]*\.tgz/g)].map(([, dependency]) => dependency);
    expect(fetched).toContain(name === 'git' ? 'rolldown' : 'koffi');
    expect(fetched.filter((dependency) => /node-gtk|nodegui|qode|^node-linux/.test(dependency))).toEqual([]);
  });

  test('each entry point gives the same module to import and to require', async () => {
    write(app, {
      'entries.cjs': `(async () => {
        for (const entry of ${JSON.stringify(entries)}) {
          const [required, imported] = [require(entry), await import(entry)];
          const names = Object.keys(imported);
          if (names.length > 0 && names.every((name) => required[name] === imported[name])) console.log(entry);
        }
      })();`,
    });
    expect(await node(app, ['entries.cjs'])).toEqual({
      code: 0,
      stdout: `${entries.join('\n')}\n`,
      stderr: '',
    });
  });

  test.skipIf(!hasTk)('setup tk needs no compiler', async () => {
    expect(await sh(app, 'npx async-gui setup tk', bare.env)).toBe('Tk: ready.\n');
  });

  test.skipIf(!hasTk || name !== 'git')(
    'init keeps the source that the library came from',
    async () => {
      const folder = join(scratch, `init-${name}`);
      cpSync(app, folder, { recursive: true, verbatimSymlinks: true });
      const sourceIn = (project) =>
        JSON.parse(readFileSync(join(project, 'package.json'), 'utf8')).dependencies;
      expect(await sh(folder, 'npx async-gui init && npm test', bare.env)).toMatch(/pass 5\n.*fail 0/);
      expect(sourceIn(folder)).toEqual(sourceIn(app));
    },
    SLOW,
  );

  describe.each(['import', 'require'])('JavaScript, by %s', (by) => {
    const folder = join(app, `js-${by}`);
    beforeAll(() => write(folder, readmeFiles('js', by)));
    sampleSuite(
      () => folder,
      (program) => [`${program}.js`],
      bare.env,
    );
  });

  describe('TypeScript', () => {
    const tsx = join(app, 'node_modules/tsx/dist/cli.mjs');
    const tsc = join(app, 'node_modules/typescript/bin/tsc');
    const options = ['--strict', '--target', 'es2022', '--skipLibCheck', 'false'];
    const sources = ['tk.ts', 'headless.ts', 'entries.ts'];
    const clean = { code: 0, stdout: '', stderr: '' };

    beforeAll(async () => {
      const tools = ['tsx', 'typescript', '@types/node'].map(
        (tool) => `'${tool}@${manifest.devDependencies[tool]}'`,
      );
      await sh(app, `npm install --save-dev ${tools.join(' ')} typescript5@npm:typescript@5`, bare.env);
      const imports = entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n');
      for (const by of ['import', 'require'])
        write(join(app, `ts-${by}`), { ...readmeFiles('ts', by), 'entries.ts': imports });
    }, SLOW);

    describe.each(['import', 'require'])('by %s', (by) => {
      const folder = join(app, `ts-${by}`);

      describe('through tsx', () =>
        sampleSuite(
          () => folder,
          (program) => [tsx, `${program}.ts`],
          bare.env,
        ));

      describe('compiled, with the declarations checked too', () => {
        beforeAll(async () => {
          const args = [tsc, ...options, '--module', 'nodenext', '--outDir', 'out', ...sources];
          expect(await sh(folder, `node '${args.join("' '")}'`)).toBe('');
          expect(readFileSync(join(folder, 'out/tk.js'), 'utf8')).toMatch(
            by === 'import' ? "from 'async-gui'" : 'require("async-gui")',
          );
        });
        sampleSuite(
          () => folder,
          (program) => [`out/${program}.js`],
          bare.env,
        );
      });
    });

    describe.skipIf(!hasTk)('packed, with an empty cache and no compiler', () => {
      const out = join(scratch, `packed ${name}`);

      test('the sample counts when it is clicked', { timeout: SLOW }, async () => {
        expect(readdirSync(join(app, 'node_modules'))).not.toContain('npm-packlist');
        const env = { ...bare.env, ASYNC_GUI_CACHE: join(scratch, 'pack-cache') };
        const entry = name === 'git' ? 'ts-require/tk.ts' : 'ts-import/tk.ts';
        await sh(app, `npx async-gui pack ${entry} --name sample --out '${out}'`, env);
        expect(bare.attempts()).toBe('');
        await countInTk(startPacked([join(out, 'sample')], { env: { DISPLAY: process.env.DISPLAY } }));
      });
    });

    test(
      'version 5 finds the types with "module": "commonjs", which does not read "exports"',
      { timeout: SLOW },
      async () => {
        const args = [...options, '--module', 'commonjs', '--noEmit', ...sources];
        expect(
          await node(join(app, 'ts-require'), [join(app, 'node_modules/typescript5/bin/tsc'), ...args]),
        ).toEqual(clean);
      },
    );
  });

  describe.skipIf(!works('gtk3') || !works('gtk4') || !works('qt'))('after setup gtk and setup qt', () => {
    const gtk4 = toolkitSample('GtkEngine', 'button.label');
    const gtk3 = edit(gtk4, ['version: 4', 'version: 3'], ["'4.0'", "'3.0'"], ['.present()', '.showAll()']);
    const qt = toolkitSample('QtEngine', 'button.text()');

    beforeAll(async () => {
      await expect(sh(app, 'npx async-gui doctor gtk qt')).rejects.toThrow(/setup gtk[^]*setup qt/);
      expect(await sh(app, 'npx async-gui setup gtk')).toMatch('GTK 3 and GTK 4: ready.');
      expect(await sh(app, 'npx async-gui setup qt')).toMatch('Qt: ready.');
      write(app, { 'gtk3.ts': gtk3, 'gtk4.ts': gtk4, 'qt.ts': qt, 'work.ts': work });
    }, SLOW);

    test.each(['gtk3', 'gtk4', 'qt'])('a %s window counts when it is clicked', async (toolkit) => {
      const { output, ended } = launch(app, ['--import', 'tsx', `${toolkit}.ts`], bare.env);
      const printed = () => output.stdout + output.stderr;
      await expect.poll(printed).toBe('Count\n');
      await clickIn('Primes', 20, 10);
      await expect.poll(printed).toBe('Count\n168 primes\n');
      await closeWindow('Primes');
      expect(await ended).toMatchObject({ code: 0, stderr: '' });
    });
  });
});
