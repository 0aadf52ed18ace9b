import { clearTimeout, setTimeout } from 'node:timers';
import type { Engine } from '../engine/engine.js';
import type { Toolkit } from '../engine/toolkit.js';
import { addLibraryErrors } from '../tasks/codec/error-classes.js';
import { checkBoolean, checkFunction, checkOptions, checkPeriod, checkString } from '../util/check.js';
import { combine } from '../util/errors.js';
import { warn } from '../util/warn.js';
import { closeChecks } from './close-checks.js';
import { dialogChecks } from './dialog-checks.js';
import { DRIVEN_BY, withDriver } from './driven-harness.js';
import { Driver } from './driver/driver.js';
import { Session } from './driver/session.js';
import { fontChecks } from './font-checks.js';
import { type Bench, type CheckDefinition, type Harness, NotApplicable } from './harness.js';
import { loopChecks } from './loop-checks.js';
import { pointerChecks } from './pointer-checks.js';
import { pumpChecks } from './pump-checks.js';
import { sightChecks } from './sight-checks.js';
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
  /** The hooks that it needs. */
  readonly hooks?: readonly (keyof Toolkit)[];
  /**
   * Checks it on a fresh engine. Rejects with `ConformanceError`. Run the checks one at a time. If the engine lacks one
   * of the hooks, or declines the kind of dialog, it calls `test.skip` with the reason, or else gives a warning.
   */
  readonly run: (test?: object) => Promise<void>;
}

/** A check that does not apply to an engine or to its harness. */
export interface LeftOutCheck {
  /** The rule, in words. */
  readonly name: string;
  /** What is missing. */
  readonly reason: string;
}

const CHECKS = [
  pumpChecks,
  loopChecks,
  widgetChecks,
  pointerChecks,
  fontChecks,
  dialogChecks,
  sightChecks,
  closeChecks,
].flat();

/**
 * The checks that apply to an engine, for any test runner. `timeout` is how long one waits for something to
 * happen, in milliseconds. Default: 10,000. `leftOut` lists the checks that the harness has no member for, and those
 * that have been run and skipped.
 *
 * ```ts
 * for (const { name, run } of conformanceChecks(harness)) test(name, run);
 * ```
 */
export function conformanceChecks<E extends Engine>(
  harness: Harness<E>,
  options: { timeout?: number } = {},
): ConformanceCheck[] & { readonly leftOut: readonly LeftOutCheck[] } {
  checkOptions('a harness', harness, {
    createEngine: checkFunction,
    setTimer: checkFunction,
    createLoop: checkFunction,
    showWindow: checkFunction,
    showBoard: checkFunction,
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
  const given = { ...harness } as Harness;
  const leftOut: LeftOutCheck[] = [];
  const checks = CHECKS.flatMap((check): ConformanceCheck[] => {
    const { name } = check;
    const lack = lackOf(given, check);
    if (lack) return (leftOut.push({ name, reason: lack }), []);
    const isDriven = check.needs.some(
      (member) => member === 'showWindow' || (DRIVEN_BY[member] && !given[member]),
    );
    const hooks = [...new Set([...(check.hooks ?? []), ...(isDriven ? (['describeWindows'] as const) : [])])];
    // It declares no parameter, or Jest would wait for a callback.
    const run = async (...[test]: [{ skip?: unknown }?]): Promise<void> => {
      const reason = await runCheck({ ...check, hooks }, given, options.timeout ?? 10_000);
      if (reason === undefined) return;
      leftOut.push({ name, reason });
      if (typeof test?.skip === 'function') test.skip(reason);
      else warn('ASYNC_GUI_CHECK_LEFT_OUT', `The check "${name}" is left out. ${reason}`);
    };
    return [{ name, hooks, run }];
  });
  return Object.defineProperty(checks, 'leftOut', { value: leftOut }) as typeof checks & {
    leftOut: LeftOutCheck[];
  };
}

function lackOf(harness: Harness, { needs }: CheckDefinition): string | undefined {
  if (needs.includes('quitsWithLastWindow') && harness.quitsWithLastWindow === false)
    return 'The harness says that the engine does not quit with its last window.';
  const missing = needs
    .filter((member) => member !== 'quitsWithLastWindow' && !harness[member])
    .map((member) => DRIVEN_BY[member] ?? member)
    .filter((member) => !harness[member]);
  return missing.length > 0 ? `The harness has no ${[...new Set(missing)].join(' and no ')}.` : undefined;
}

/** Gives the reason if the check does not apply. */
async function runCheck(
  check: CheckDefinition,
  given: Harness,
  timeout: number,
): Promise<string | undefined> {
  const errors: Error[] = [];
  const engine = given.createEngine({ onError: (error) => errors.push(error) });
  // The driver gives up a little sooner than the check, since its error says more.
  const ui = new Driver(new Session(engine, 0.9 * timeout));
  const harness = withDriver(given, ui);
  const within: Bench['within'] = async (what, promise) => {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`Waited ${timeout} ms in vain for this: ${what}.`)), timeout);
    });
    return Promise.race([promise, late]).finally(() => clearTimeout(timer));
  };
  const failures: unknown[] = [];
  const missing = check.hooks?.filter((name) => !engine.toolkit[name]) ?? [];
  let reason = missing.length > 0 ? `The toolkit has no hook ${missing.join(' and no ')}.` : undefined;
  try {
    if (!reason) await check.run({ engine, harness, ui, errors, timeout, within });
  } catch (error) {
    if (error instanceof NotApplicable) reason = error.message;
    else failures.push(error);
  }
  await within('the engine closes', ui.close()).catch((error) => failures.push(error));
  failures.push(...errors);
  if (failures.length === 0) return reason;
  const seen = failures.map((failure) => (failure as Error).message).join('\n');
  throw new ConformanceError(`${engine.constructor.name} fails "${check.name}".\n${seen}`, {
    cause: combine(failures),
  });
}
