// A process has one handler for SIGCHLD. wx and GLib put theirs in place of Node's when they start a child, and Node
// would never again hear of the end of one of its own.
import { constants } from 'node:os';
import { warnOfChange } from '../../platform/changed.js';
import { PlatformError } from '../../platform/errors.js';
import { beforeSleep } from './before-sleep.js';
import { loadKoffi } from './ffi.js';
import { canSleep } from './sleeper.js';

const { SIGCHLD } = constants.signals;
/** A `struct sigaction` of Linux, in words of 64 bits: its size, and where its fields are. */
const [WORDS, HANDLER, FLAGS] = [19, 0, 17];
const [SIG_IGN, SA_SIGINFO] = [1n, 4n];

function watch(): () => void {
  const koffi = loadKoffi();
  const sigaction = koffi.load(null).func('int sigaction(int, void *, void *)');
  const handlerType = koffi.proto('void', ['int']);
  const [nodes, current] = [new BigUint64Array(WORDS), new BigUint64Array(WORDS)];
  const others = new Set<bigint>();
  const passOn = (): void => others.forEach((handler) => koffi.call(handler, handlerType, SIGCHLD));
  const unhook = beforeSleep(() => {
    sigaction(SIGCHLD, null, current);
    const handler = current[HANDLER]!;
    // One that wants the signal's details cannot be called from here, and such handlers call the one before them.
    if (handler === nodes[HANDLER] || (handler > SIG_IGN && current[FLAGS]! & SA_SIGINFO)) return;
    if (handler > SIG_IGN) others.add(handler);
    sigaction(SIGCHLD, nodes, null);
    process.kill(process.pid, 'SIGCHLD'); // for a child that has ended meanwhile
  });
  // While there is a listener, Node leaves its handler as it is.
  process.on('SIGCHLD', passOn);
  sigaction(SIGCHLD, null, nodes);
  return () => (unhook(), void process.off('SIGCHLD', passOn));
}

/** Puts Node's handler back whenever it has been replaced, and passes each signal on. Gives the function that stops. */
export function shareChildSignal(): (() => void) | undefined {
  try {
    return canSleep && process.arch.endsWith('64') ? watch() : undefined;
  } catch (error) {
    if (error instanceof PlatformError)
      warnOfChange(
        "libuv's uv_prepare functions",
        'Once the toolkit has started a child process, Node may miss the end of its own.',
      );
    return undefined;
  }
}
