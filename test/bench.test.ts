import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drawChart } from '../bench/chart.js';
import { node, root } from './support/project.js';

test('the chart is the one that the table gives', () => {
  expect(readFileSync(join(root, 'docs/performance.svg'), 'utf8')).toBe(drawChart());
});

test.each(['async-gui', 'piscina', 'tinypool', 'workerpool', 'poolifier'])(
  'the benchmark can run %s',
  async (contender) => {
    const run = ['pool-workloads', 'small', contender, '{ "count": 100, "unordered": true }'];
    const { code, stdout, stderr } = await node(root, ['--expose-gc', 'bench/speed/one-run.js', ...run]);
    expect([code, stderr, Object.keys(JSON.parse(stdout))]).toEqual([
      0,
      '',
      ['ms', 'stall', 'bytes', 'rate'],
    ]);
  },
);
