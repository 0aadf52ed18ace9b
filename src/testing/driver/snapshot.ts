// The windows as text, in the form of Playwright's ARIA snapshots. Positions and the focus are left out, since they
// change with fonts and with timing.
import type { Element } from './element.js';
import { ROWS } from './roles.js';

const FLAGS = ['checked', 'selected', 'expanded', 'disabled', 'readOnly', 'password'] as const;

/** Plain words need no quotes. */
function quoted(text: string): string {
  return /^[\p{L}\p{N}][^"\\\n\r\t]*$/u.test(text) && text === text.trim() ? text : JSON.stringify(text);
}

/** One line, such as `button "Add" [disabled]`. */
export function summarize(element: Element): string {
  const { node, role, name } = element;
  if (role === 'text') return `text: ${quoted(name)}`;
  const flags = FLAGS.filter((flag) => node[flag]).map((flag) => `[${flag.toLowerCase()}]`);
  if (node.expanded === false) flags.push('[collapsed]');
  const head = [role, name && JSON.stringify(name), ...flags].filter(Boolean).join(' ');
  return node.value && !node.password ? `${head}: ${quoted(node.value)}` : head;
}

function linesOf(element: Element, mostRows: number): string[] {
  const { role } = element;
  if (element.isHidden || (role === 'text' && !element.name) || (role === 'img' && !element.name)) return [];
  const { parts } = element;
  const isList = ROWS.includes(parts.at(-1)?.role ?? role);
  const shown = isList ? parts.slice(0, mostRows) : parts;
  const inner = shown.flatMap((part) => linesOf(part, mostRows));
  if (shown.length < parts.length) inner.push(`- and ${parts.length - shown.length} more`);
  if (role === 'generic') return inner;
  const repeatsName = inner.length === 1 && inner[0] === `- text: ${quoted(element.name)}`;
  if (inner.length === 0 || repeatsName) return [`- ${summarize(element)}`];
  return [`- ${summarize(element)}:`, ...inner.map((line) => `  ${line}`)];
}

export function snapshotOf(elements: readonly Element[], mostRows = Infinity): string {
  return elements.flatMap((element) => linesOf(element, mostRows)).join('\n');
}

/** For an error message. */
export function describeScreen(windows: readonly Element[]): string {
  return windows.length === 0 ? 'No window is shown.' : `This is what is shown:\n${snapshotOf(windows, 20)}`;
}
