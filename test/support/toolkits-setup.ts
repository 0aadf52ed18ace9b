// Finds which toolkits work, before the tests of a group start.
import { spawnSync } from 'node:child_process';
import { describe, diagnose } from '../../dist/cli/doctor.js';
import { enterDesktop } from './desktop.js';

/** Each toolkit is tried once, though several groups ask for it. */
const known = new Map();
let desktop;

function diagnoseOnce(name) {
  if (!known.has(name)) known.set(name, diagnose(name));
  return known.get(name);
}

export default async function setup(project) {
  delete process.env.WAYLAND_DISPLAY;
  desktop ??= enterDesktop();
  const hasDesktop = (await desktop) && spawnSync('xdotool', ['version']).status === 0;
  const { addons } = project.getProvidedContext();
  const all = ['tk', 'wx', 'kivy', ...(addons ? ['gtk', 'qt'] : [])];
  // Addons are built for one version of Node, so a run under another names the toolkits that it needs.
  const needed = process.env.ASYNC_GUI_TEST_TOOLKITS?.split(',') ?? all;
  const diagnoses = hasDesktop ? needed.flatMap(diagnoseOnce) : [];
  const problems = hasDesktop
    ? diagnoses.filter(({ state }) => state !== 'works').map(describe)
    : ['No toolkit can be tested without Xvfb, openbox and xdotool.'];
  if (problems.length > 0 && process.env.CI)
    throw new Error(`In CI a skipped toolkit is a failure.\n${problems.join('\n')}`);
  for (const problem of problems) console.warn(`SKIPPED: ${problem}`);
  const working = diagnoses.filter(({ state }) => state === 'works');
  project.provide(
    'toolkits',
    working.map(({ title }) => title.toLowerCase().replace(' ', '')),
  );
}
