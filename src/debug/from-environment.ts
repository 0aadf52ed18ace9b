// Starts the debugging tools if the environment asks for them. Every entry point with jobs loads this file.
//
// Most programs never use the tools, so they are built apart. They must be running before the program's first line,
// which rules out `import()`. A top-level await would keep CommonJS from loading the library. And an ES module that is
// loaded by `require()` gets a second copy of the library under tsx and Jest. So the tools are one CommonJS file that
// imports nothing of the library's, and is handed the modules that it needs. scripts/build.js arranges that.
import { workerData } from 'node:worker_threads';
import { isOn, require } from '../tasks/common/program.js';
import { isWorker } from '../tasks/common/worker-identity.js';
import { RELAY_THREAD } from '../tasks/transport/relayed-child.js';
import { guard } from '../util/guard.js';
import { warn } from '../util/warn.js';
import { sharedModules } from './shared-modules.js';
import type * as Tools from './tools.js';

function loadTools(): typeof Tools {
  const link = require('#async-gui/debug-tools') as (modules: object) => typeof Tools;
  return link(sharedModules);
}

function warnOfNoTools(error: unknown): void {
  warn(
    'ASYNC_GUI_DEBUG_LIMITED',
    'The debug mode and the trace are off, because their code cannot be loaded. If the library has been bundled ' +
      'into the program, leave it out (with esbuild: --packages=external or --external:async-gui).',
    String(error),
  );
}

const debugs = isOn('ASYNC_GUI_DEBUG');
const trace = process.env.ASYNC_GUI_TRACE;
if ((debugs || trace) && !isWorker() && workerData !== RELAY_THREAD)
  guard(loadTools, warnOfNoTools)?.startTools(debugs, trace);
