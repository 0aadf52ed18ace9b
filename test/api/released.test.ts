// Programs written for version 0.1.0 keep working. Nothing here is a snapshot, so api:update cannot accept a break.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { node, project, root, TSC } from '../support/project.js';
import { works } from '../support/window.js';
import { exported, hiddenBehind } from './declarations.js';
import { probeLines, released } from './probes.js';

const folder = join(import.meta.dirname, 'released/programs');
const programs = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
);

const hidden = hiddenBehind(exported);
function builtFileOf(name) {
  const file = hidden.find((declaration) => declaration.name === name)?.module.file ?? name;
  return `./node_modules/async-gui/${relative(root, file).replace(/\.d\.ts$/, '.js')}`;
}

/** What no longer compiles, against the build or else against these declarations, which take its place. */
async function breaks(declarations) {
  const lines = probeLines(declarations ? () => 'released' : builtFileOf);
  const compilerOptions = {
    strict: true,
    noImplicitOverride: true,
    target: 'es2023',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    types: ['node'],
    skipLibCheck: true,
    noEmit: true,
  };
  const files = {
    ...programs,
    ...(declarations && { 'declarations.d.ts': declarations }),
    'probes.ts': lines.map(([, line]) => line).join('\n'),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  const { code, stdout, stderr } = await node(project(files, { packages: ['@types', 'koffi'] }), [TSC]);
  expect([stderr, code === 0]).toEqual(['', stdout === '']);
  return (stdout.match(/^\S.*/gm) ?? []).map((error) =>
    error.replace(/^probes\.ts\((\d+),\d+\)/, (_, line) => lines[line - 1][0]),
  );
}

test('the released declarations have not been edited', () => {
  // Without what a formatter may change.
  const digest = createHash('sha256')
    .update(released.replace(/[\s,;'"|&()]/g, ''))
    .digest('hex');
  expect(digest).toBe('ac7cd1b7f9e699b2d47fbb720add85740075526a5eacf9035c932e2832794d4e');
});

test('the programs, and a use of each released declaration, compile against the build', async () => {
  expect(await breaks()).toEqual([]);
});

test('and against the released declarations', async () => {
  expect(await breaks(released)).toEqual([]);
});

describe('a released program runs', () => {
  async function run(name, ...args) {
    const files = Object.entries(programs).map(([file, source]) => [
      file.replace(/ts$/, 'js'),
      transformSync(source, { loader: 'ts', target: 'node20' }).code,
    ]);
    const packages = ['koffi', 'node-gtk', '@nodegui', 'iconv-lite'];
    const result = await node(project(Object.fromEntries(files), { packages }), [`${name}.js`, ...args]);
    expect(result).toEqual({ code: 0, stdout: 'done\n', stderr: '' });
  }

  test.each(['jobs', 'tasks', 'widgets', 'adapter'])('%s', (name) => run(name));

  for (const toolkit of ['tk', 'gtk4', 'qt', 'wx', 'kivy'])
    test.runIf(works(toolkit))(toolkit, () => run('toolkits', toolkit));
});

describe('the check itself', () => {
  /** Each edit is made at the first `from` after `place`. */
  function edited(edits) {
    return edits.reduce((text, [place, from, to]) => {
      const at = text.indexOf(from, text.indexOf(place));
      expect([place, text.includes(place), at >= 0]).toEqual([place, true, true]);
      return text.slice(0, at) + to + text.slice(at + from.length);
    }, released);
  }

  test('finds each kind of break', async () => {
    const edits = {
      sleepFree: ["module 'async-gui' ", 'sleepFree,', ''],
      kw: ["module 'async-gui/kivy'", 'kw,', ''],
      'new Topic': ["module 'async-gui' ", 'Topic,', 'type Topic,'],
      'Queue.putNowait': ['class Queue<', 'putNowait(', 'putNow('],
      'Engine.wake': ['class Engine<', 'protected wake', 'private wake'],
      'Draggable.enabled': ['class Draggable ', 'enabled', 'readonly enabled'],
      'PythonEngineNames.update_gui': ['class PythonEngineNames<', 'update_gui(): void;', ''],
      TaskOptions: ['interface TaskOptions', 'killAfter?: number;', ''],
      PackOptions: ['interface CellOptions', 'ipadx?: Distance;', ''],
      frames: ['function frames(', 'base?: number', ''],
      "WidgetOptions<'ttk::scale'>": ["'ttk::scale':", ' orient', ''],
      'Tcl.setVar': ['setVar(', 'value: TclValue', 'value: string'],
      'Tcl.variable': ['class Tcl ', 'variable(initial: boolean): TclVariable<boolean>;', ''],
      gettextTranslator: ['function gettextTranslator', 'string | URL', 'string'],
      'Clock.scheduleOnce': ['scheduleOnce(', 'delay?', 'delay'],
      'new Semaphore': ['class Semaphore', 'value: number', 'value: number, name: string'],
      'implements GtkEngineOptions': ['interface GtkEngineOptions', '3 | 4', '4'],
      'Job.state': ['type JobState', "'created'", "'created' | 'paused'"],
      'Localizer.fontName': ['get fontName', 'string', 'string | null'],
      failAfter: ['function failAfter', 'Operation<T>', 'Operation<T | undefined>'],
      'DialogRequest.kind': ['interface DialogRequest', "'save'", "'save' | 'folder'"],
      'implements Toolkit': ['interface Toolkit<', '{', '{ name: string;'],
      'implements Toolkit.setFont': ['setFont?(', 'family: string', 'family: string | string[]'],
      'implements Executor': ['interface Executor', '{', '{ close(): void;'],
      'implements StreamSink': ['interface StreamSink<', '{', '{ abort(): void;'],
      'implements Harness': ['interface Harness<', 'setTimer?', 'setTimer'],
    };
    const found = (await breaks(edited(Object.values(edits)))).map((error) => error.split(': error')[0]);
    expect(Object.keys(edits).filter((label) => !found.includes(label))).toEqual([]);
  });

  // By itself, since it breaks nearly everything.
  test('finds a new required member of Operation', async () => {
    const found = await breaks(edited([['interface Operation<', '{', '{ name: string;']]));
    expect(found).toContainEqual(expect.stringMatching(/^implements Operation:/));
  });

  test('allows additions', async () => {
    const edits = [
      ["module 'async-gui' ", 'sleep,', 'sleep, sleep as pause,'],
      ['class Queue<', '#private;', '#private; peek(): T;'],
      ['class Engine<', '#private;', '#private; protected rest(): void;'],
      ['interface TaskOptions', 'timeout?: number;', "timeout?: number | 'never'; retries?: number;"],
      ['interface TaskContext', '{', '{ readonly attempt: number;'],
      ['interface Toolkit<', '{', '{ beep?(): void;'],
      ['setFont?(', 'undefined', 'undefined, size?: number'],
      ['function sleep(', 'ms: number', 'ms: number | bigint, options?: JobOptions'],
      ['function confirmDialog', 'Operation<boolean>', 'Awaitable<boolean>'],
      ['type Overlap', "'drop'", "'drop' | 'latest'"],
      ["'ttk::scale':", ' orient', ' orient ticks'],
    ];
    expect(await breaks(edited(edits))).toEqual([]);
  });
});
