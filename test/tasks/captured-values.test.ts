// A captured value that differs between the GUI thread and a worker refuses the task, or gives one warning.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { node, project, root, TSX } from '../support/project.js';

const fixture = (name) => readFileSync(`${root}/test/fixtures/captured/${name}.js`);
// tsx adds a digit to a name that is declared twice.
const refusedFor = (variable) => [expect.stringMatching(`^refused for ${variable}\\d?$`)];
const warnedOf = (text) => [2, expect.stringMatching(`^ASYNC_GUI_CAPTURED_VALUE .*${text}`)];

const REFUSED = {
  commented: refusedFor('n'),
  quoted: refusedFor('n'),
  destructured: refusedFor('n'),
  indexed: refusedFor('n'),
  configured: refusedFor('options'),
  wrapped: refusedFor('fn'),
  configuredLater: refusedFor('options'),
  extended: refusedFor('given'),
  ownSetting: refusedFor('factor'),
  scale: refusedFor('factor'),
  shadowing: refusedFor('factor'),
  ofList: refusedFor('list'),
  ofBytes: refusedFor('list'),
  ofText: refusedFor('list'),
  sorting: refusedFor('items'),
  ofClass: refusedFor('options'),
  inherited: refusedFor('options'),
  unlisted: refusedFor('options'),
  ofGetter: refusedFor('options'),
  ofAddress: refusedFor('address'),
  strategy: refusedFor('strategy'),
};

const RUN = {
  counter: warnedOf('"count"'),
  sequence: warnedOf('"b"'),
  stored: warnedOf('"store"'),
  grouped: warnedOf('"groups"'),
  memoized: warnedOf('"cache"'),
  boundCache: warnedOf('bound arguments'),
  looping: warnedOf('"buckets"'),
  scratch: warnedOf('"buffer"'),
  unrelated: warnedOf('"options2?"'),
  tidying: warnedOf('"state"'),
  default: warnedOf('"id"'),
  perThread: warnedOf('"id"'),
  renamed: warnedOf('"started"'),
  ofHugeList: warnedOf('"list2?" holds too much'),
  apply: warnedOf('"this" of an arrow'),
  mentioning: [1],
  unchanged: [2],
};

async function check(expected, { type = 'module', extension = 'js', runner = [] } = {}) {
  const folder = project({
    'package.json': JSON.stringify({ type }),
    [`main.${extension}`]: fixture('main'),
    [`work.${extension}`]: fixture('work'),
    'node_modules/memo/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/memo/index.js': fixture('memo'),
  });
  const { stdout, stderr } = await node(folder, [...runner, `main.${extension}`, ...Object.keys(expected)]);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({ before: [2], ...expected, again: [2] });
}

test('under node', () => check({ ...RUN, ...REFUSED }));

test.each(['module', 'commonjs'])('under tsx, as %s', (type) =>
  check({ ...RUN, ...REFUSED }, { type, extension: 'ts', runner: [TSX] }),
);
