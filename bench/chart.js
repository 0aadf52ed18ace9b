// Draws docs/performance.svg from the first table of docs/performance.md: node bench/chart.js
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const docs = join(import.meta.dirname, '../docs');
const [WIDTH, LEFT, RIGHT, TOP, ROW] = [860, 300, 150, 58, 20];
const [LEAST, MOST] = [0.05, 100];
const COLOURS = { met: '#2b7bba', missed: '#d1495b', none: '#9aa5b1' };

const xOf = (lead) =>
  (LEFT + ((WIDTH - LEFT - RIGHT) * Math.log(lead / LEAST)) / Math.log(MOST / LEAST)).toFixed(1);
const text = (x, y, anchor, words) => `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
const line = (x, from, to, colour) => `<path d="M${x} ${from}V${to}" stroke="${colour}" stroke-width="2"/>`;

function drawRow([label, , , peer, , figure, target], index) {
  const y = TOP + index * ROW;
  const lead = Number(figure.replaceAll(',', ''));
  const [least, verdict = 'none'] = target.split(': ');
  const [from, to] = [Math.min(1, lead), Math.max(1, lead)].map((end) =>
    xOf(Math.max(LEAST, Math.min(MOST, end))),
  );
  const width = Math.max(2, to - from).toFixed(1);
  return [
    text(LEFT - 10, y + 11, 'end', label),
    `<rect x="${from}" y="${y}" width="${width}" height="14" fill="${COLOURS[verdict]}"/>`,
    verdict === 'none' ? '' : line(xOf(Number(least)), y - 1, y + 15, '#111'),
    text(WIDTH - RIGHT + 16, y + 11, 'start', `${figure}× ${peer}`),
  ].join('');
}

export function drawChart(markdown = readFileSync(join(docs, 'performance.md'), 'utf8')) {
  const [, , ...lines] = /^\|.*(?:\n\|.*)*/m.exec(markdown)[0].split('\n');
  const rows = lines.map((row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  const bottom = TOP + rows.length * ROW;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 10}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(
      WIDTH / 2,
      20,
      'middle',
      'Times better than the best peer. A black mark is the target; red misses it, and grey has none.',
    ),
    ...[0.1, 0.3, 1, 3, 10, 30, 100].map(
      (lead) => line(xOf(lead), TOP - 8, bottom, '#e4e7eb') + text(xOf(lead), TOP - 13, 'middle', `${lead}×`),
    ),
    ...rows.map(drawRow),
    '</svg>\n',
  ].join('\n');
}

if (process.argv[1] === import.meta.filename) writeFileSync(join(docs, 'performance.svg'), drawChart());
