import type { Engine } from '../engine/engine.js';
import { addLibraryErrors } from '../tasks/codec/error-classes.js';
import { checkBoolean, checkFunction, checkOptions, checkPeriod, checkString } from '../util/check.js';
import { combine } from '../util/errors.js';
import { closeChecks } from './close-checks.js';
import { dialogChecks } from './dialog-checks.js';
import { fontChecks } from './font-checks.js';
import type { Bench, CheckDefinition, Harness } from './harness.js';
import { loopChecks } from './loop-checks.js';
import { pointerChecks } from './pointer-checks.js';
import { pumpChecks } from './pump-checks.js';
import { widgetChecks } from './widget-checks.js';

/** An engine broke one of the rules. The message names the rule, and `cause` is what was seen. */
export class ConformanceError extends Error {
  override readonly name = 'ConformanceError';
  readonly code = 'ERR_CONFORMANCE';
}

addLibraryErrors(ConformanceError);

/** One rule that an engine must keep. */
export interface ConformanceCheck {
  /** The rule, in words. */
  readonly name: string;
  /** Checks it on a fresh engine. Rejects with `ConformanceError`. Run the checks one at a time. */
  readonly run: () => Promise<void>;
}

/**
 * The checks that apply to an engine, for any test runner. `timeout` is how long one waits for something to
 * happen, in milliseconds. Default: 10,000.
 *
 * ```ts
 * for (const { name, run } of conformanceChecks(harness)) test(name, run);
 * ```
 */
export function conformanceChecks<E extends Engine>(
  harness: Harness<E>,
  options: { timeout?: number } = {},
): ConformanceCheck[] {
  checkOptions('a harness', harness, {
    createEngine: checkFunction,
    setTimer: checkFunction,
    createLoop: checkFunction,
    openWindow: checkFunction,
    openBoard: checkFunction,
    clickEvent: checkString,
    pressEvent: checkString,
    answerDialog: checkFunction,
    answerFolderDialog: checkFunction,
    answerOpenFilesDialog: checkFunction,
    answerPromptDialog: checkFunction,
    answerChoiceDialog: checkFunction,
    cancelProgressDialog: checkFunction,
    openWindowToClose: checkFunction,
    quitsWithLastWindow: checkBoolean,
  });
  checkFunction(harness.createEngine, 'The createEngine of a harness');
  checkOptions('conformanceChecks()', options, { timeout: checkPeriod });
  const given = { ...harness, quitsWithLastWindow: harness.quitsWithLastWindow ?? true } as Required<Harness>;
  return [
    ...pumpChecks,
    ...loopChecks,
    ...widgetChecks,
    ...pointerChecks,
    ...fontChecks,
    ...dialogChecks,
    ...closeChecks,
  ]
    .filter(({ needs }) => needs.every((member) => given[member]))
    .map((check) => ({ name: check.name, run: () => runCheck(check, given, options.timeout ?? 10_000) }));
}

async function runCheck(check: CheckDefinition, harness: Required<Harness>, timeout: number): Promise<void> {
  const errors: Error[] = [];
  const engine = harness.createEngine({ onError: (error) => errors.push(error) });
  const within: Bench['within'] = async (what, promise) => {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`Waited ${timeout} ms in vain for this: ${what}.`)), timeout);
    });
    return Promise.race([promise, late]).finally(() => clearTimeout(timer));
  };
  const failures: unknown[] = [];
  await check.run({ engine, harness, errors, timeout, within }).catch((error) => failures.push(error));
  await within('the engine closes', engine.close()).catch((error) => failures.push(error));
  failures.push(...errors);
  if (failures.length === 0) return;
  const seen = failures.map((failure) => (failure as Error).message).join('\n');
  throw new ConformanceError(`${engine.constructor.name} fails "${check.name}".\n${seen}`, {
    cause: combine(failures),
  });
}
