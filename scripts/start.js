// Sets up what the demo needs, and runs it.
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { installAndBuild, root, setUpToolkits } from './setup.js';

installAndBuild();

const { values } = parseArgs({ options: { toolkit: { type: 'string', default: 'tk' } }, strict: false });
const toolkit = /^(tk|qt|gtk|wx|kivy)[34]?$/.exec(String(values.toolkit))?.[1];
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
if (toolkit && hasDisplay && !values.headless && !values.help) setUpToolkits([toolkit]);

process.on('SIGINT', () => {}); // the demo gets it too, and decides
const demo = ['--import', 'tsx', 'examples/duplicates/main.ts', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, demo, { cwd: root, stdio: 'inherit' }).status ?? 130;
