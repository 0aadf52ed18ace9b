// Writes a project whose tasks use real libraries, and the files that they work on.
import { mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fetchPackages } from '../../scripts/fetch-packages.js';
import { root } from '../../scripts/setup.js';

const [PHOTOS, SOURCES] = [40, 60];
const VERSIONS = { sharp: '0.35.6', typescript: '5.9.3' };

/** The body of each library's task, in which `library` is its default export. */
const BODIES = {
  sharp: 'return (await library(path).resize(200).jpeg().toBuffer()).length;',
  typescript: `const compilerOptions = { target: 'es5', module: 'commonjs', downlevelIteration: true };
    return library.transpileModule(await readFile(path, 'utf8'), { compilerOptions }).outputText.length;`,
};

/** Each library has a module that imports it at the `top`, and one that imports it `inside` the task. */
function writeModules(folder, name) {
  const write = (file, top, inside) => {
    const head = `import { readFile } from 'node:fs/promises';\n${top}\n`;
    writeFileSync(
      join(folder, file),
      `${head}export async function work(path) {\n${inside}\n${BODIES[name]}\n}\n`,
    );
  };
  write(`${name}-top.mjs`, `import library from '${name}';`, '');
  write(`${name}-inside.mjs`, '', `const { default: library } = await import('${name}');`);
  write(`${name}-typed.mts`, `import library from '${name}';`, '');
  // Under Node 20, a worker does not inherit tsx, so the users of other pools start it themselves.
  writeFileSync(
    join(folder, `${name}-typed.peer.mjs`),
    `import { register } from 'tsx/esm/api';\nregister();\nexport const { work } = await import('./${name}-typed.mts');\n`,
  );
}

/** Photos of 12 megapixels. Enlarged noise compresses about as a photo does. */
async function writePhotos(folder, sharp) {
  const [width, height] = [500, 375];
  const paths = Array.from({ length: PHOTOS }, (_, index) => join(folder, `photo-${index}.jpg`));
  let seed = 1;
  const pixels = Buffer.alloc(width * height * 3).map(() => (seed = (seed * 48_271) % 2_147_483_647) >> 8);
  const noise = sharp(pixels, { raw: { width, height, channels: 3 } });
  const photo = await noise
    .resize(8 * width)
    .jpeg()
    .toBuffer();
  for (const path of paths) writeFileSync(path, photo);
  return paths;
}

function largestSources() {
  return readdirSync(join(root, 'test'), { recursive: true })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => join(root, 'test', name))
    .sort((a, b) => statSync(b).size - statSync(a).size)
    .slice(0, SOURCES);
}

export async function writeRealProject(folder) {
  const packages = await fetchPackages(...Object.entries(VERSIONS).map((pair) => pair.join('@')));
  mkdirSync(join(folder, 'node_modules'));
  for (const name of Object.keys(VERSIONS)) {
    symlinkSync(join(packages, name), join(folder, 'node_modules', name), 'junction');
    writeModules(folder, name);
  }
  const sharp = createRequire(join(folder, 'index.js'))('sharp');
  const inputs = { sharp: await writePhotos(folder, sharp), typescript: largestSources() };
  writeFileSync(join(folder, 'inputs.json'), JSON.stringify(inputs));
}
