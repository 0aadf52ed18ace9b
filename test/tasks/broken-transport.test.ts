// The pool over real threads and processes, with each step of their transport failing or being late in turn.
// No entry point takes a transport, so this imports the source.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { start, Task, workerModule } from '../../src/index.js';
import { Pool } from '../../src/tasks/pool/pool.js';
import { Reply, Request } from '../../src/tasks/protocol/messages.js';
import { startProcess } from '../../src/tasks/transport/process-transport.js';
import { startThread } from '../../src/tasks/transport/thread-transport.js';
import { range } from '../support/engine.js';
import { folderWith } from '../support/project.js';

const WORK = `import { appendFileSync } from 'node:fs';
  export const run = (log, input) => (appendFileSync(log, input.id + '\\n'), input.large ?? input.id);`;
const LARGE = 'large'.repeat(60_000);

/** A packet's first byte is the type of its first message. */
const kindOf = (packet, types) =>
  Array.isArray(packet)
    ? 'piece'
    : Object.keys(types).find((name) => types[name] === Buffer.from(packet, 'latin1')[0]);

/** `fault(step)` says what to do at each step of the transport: nothing, or one of the faults below. */
function withFaults(transport, fault) {
  return (events, settings) => {
    if (fault('start')) throw new Error('planned');
    /** Passes calls on in order, holding all back while one is late. */
    const inOrder = () => {
      let held;
      return (late, call) => {
        if (held) return void held.push(call);
        if (!late) return call();
        held = [call];
        setTimeout(() => {
          for (const next of held) next();
          held = undefined;
        }, 30);
      };
    };
    const [inbound, outbound] = [inOrder(), inOrder()];
    const link = transport(
      {
        packet(packet) {
          const kind = fault(`reply ${kindOf(packet, Reply)}`);
          if (kind === 'crash') link.kill();
          inbound(kind === 'delay', () => events.packet(packet));
        },
        ended: (...how) => inbound(false, () => events.ended(...how)),
      },
      settings,
    );
    const send = (packet) => {
      const kind = fault(`send ${kindOf(packet, Request)}`);
      if (kind === 'crash') link.kill();
      if (kind !== 'fail') outbound(kind === 'delay', () => link.send(packet));
      if (kind === 'fail' || kind === 'fail after sending') throw new Error('planned');
    };
    return Object.create(link, { send: { value: send } });
  };
}

/** Runs a small program, and checks that each task settles once, with its own result or with an error. */
async function runProgram(transport, dedicated, fault) {
  // The module is in node_modules, so that these hundreds of workers do not each start tsx.
  const folder = folderWith({ 'node_modules/work.mjs': WORK, log: '' });
  const log = join(folder, 'log');
  const { run } = workerModule(join(folder, 'node_modules/work.mjs'));
  const reported = [];
  const pool = new Pool(withFaults(transport, fault), {
    report: (error) => reported.push(error),
    maxWorkers: 1,
    dedicated,
  });
  const settled = range(10, () => []);
  const executor = {
    takesMessages: true,
    submit(work) {
      const note = (settle) => (outcome) => (settled[work.args[1].id].push(outcome), settle(outcome));
      return pool.submit({ ...work, resolve: note(work.resolve), reject: note(work.reject) });
    },
  };
  // Small values go in batches, and a large one in pieces.
  const task = (id) =>
    new Task(run, log, id === 5 ? { id, large: LARGE } : { id }).with({
      executor,
      timeout: id === 6 ? 60_000 : undefined,
    });
  for (const ids of [[0], range(8, (i) => i + 1), [9]])
    await Promise.allSettled(ids.map((id) => start(task(id))));
  await pool.close(new Promise((resolve) => setTimeout(resolve, 1000).unref()));

  const runs = readFileSync(log, 'utf8').split('\n');
  const failed = settled.flatMap((outcomes, id) => {
    const count = runs.filter((line) => line === String(id)).length;
    if (outcomes[0] instanceof Error)
      expect([outcomes.length, count <= 1, outcomes[0].code]).toEqual([
        1,
        true,
        expect.stringMatching(/CLONE|CRASH/),
      ]);
    else expect([outcomes, count]).toEqual([[id === 5 ? LARGE : id], 1]);
    return outcomes[0] instanceof Error ? [id] : [];
  });
  expect(reported.filter(({ message }) => !message.includes('runs in a new worker'))).toEqual([]);
  return failed;
}

const FAULTS = {
  start: ['fail'],
  send: ['fail', 'fail after sending', 'delay', 'crash'],
  reply: ['delay', 'crash'],
};

describe.each([
  ['threads', startThread, false],
  ['processes', startProcess, false],
  ['a dedicated thread', startThread, true],
])('%s', (_, transport, dedicated) => {
  test.each(Object.entries(FAULTS).flatMap(([side, kinds]) => kinds.map((kind) => [side, kind])))(
    'at each %s in turn: %s',
    async (side, kind) => {
      const steps = [];
      expect(await runProgram(transport, dedicated, (step) => void steps.push(step))).toEqual([]);
      // Each kind of step, the first time that it comes and the second.
      const targets = [...new Set(steps)].filter((step) => step.startsWith(side));
      expect(targets).not.toEqual([]);
      for (const target of targets) {
        for (let nth = 1; nth <= Math.min(2, steps.filter((step) => step === target).length); nth++) {
          let seen = 0;
          const failed = await runProgram(transport, dedicated, (step) =>
            step === target && ++seen === nth ? kind : undefined,
          );
          if (kind === 'delay') expect(failed, target).toEqual([]);
          if (kind === 'fail') expect(failed.length, target).toBeLessThanOrEqual(1);
        }
      }
    },
  );

  test.each(['start', 'send Setup', 'send Define', 'send Call'])(
    'if every %s fails, no task waits for ever',
    async (target) => {
      expect(
        await runProgram(transport, dedicated, (step) => (step === target ? 'fail' : undefined)),
      ).toContain(0);
    },
  );
});
