// What the text around a call says about it. These are guesses, used only to judge what was seen to go unused.
import { readFileSync } from 'node:fs';
import { getOrAdd } from '../core/get-or-add.js';
import { guard } from '../core/guard.js';
import type { Position } from './source-maps.js';

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`/g;
/** How much of the text before a call is looked at. */
const REACH = 4000;

const files = new Map<string, string>();

/** A file's text, with comments and the insides of strings turned to spaces. */
export function codeOf(file: string): string {
  const blank = (text: string): string => {
    const spaces = text.replace(/./g, ' ');
    return text[0] === '/' ? spaces : `"${spaces.slice(1, -1)}"`;
  };
  return getOrAdd(files, file, () =>
    (
      guard(
        () => readFileSync(file, 'utf8'),
        () => {},
      ) ?? ''
    ).replace(COMMENT_OR_STRING, blank),
  );
}

function split({ file, line, column }: Position): [before: string, after: string] | undefined {
  const code = codeOf(file);
  const lines = code.split('\n', line);
  if (!code || lines.length < line) return undefined;
  const offset = lines.slice(0, -1).reduce((sum, text) => sum + text.length + 1, column - 1);
  return [code.slice(Math.max(0, offset - REACH), offset), code.slice(offset)];
}

/** The index of the bracket that is open at the end of the text, or -1. */
function lastOpenBracket(text: string): number {
  let index = text.length;
  for (let depth = 0; depth >= 0 && --index >= 0;)
    depth += ')]}'.includes(text[index]!) ? 1 : '([{'.includes(text[index]!) ? -1 : 0;
  return index;
}

/** Takes `new`, and the chain of members and calls, off the end of what comes before a call's name. */
function beforeExpression(text: string): string {
  for (let length; length !== text.length;) {
    length = text.length;
    if (/[)\]]$/.test(text)) text = text.slice(0, Math.max(0, lastOpenBracket(text.slice(0, -1))));
    text = text.replace(/(?:[\w$#]+|\s*[?!]?(?<!\.)\.)$/, '');
  }
  return text.replace(/\bnew\s+$/, '');
}

/** Whether a statement begins after this text. Without a semicolon, the end of a line may say so. */
export function startsStatement(before: string): boolean {
  const last = before.trimEnd().slice(-20);
  if (/(?:^|[;{})]|\belse)$/.test(last)) return true;
  const isNewLine = before.includes('\n', before.trimEnd().length);
  return isNewLine && /[\w"\]]$/.test(last) && !/\b(?:await|new|of|in|function|async|default)$/.test(last);
}

/** Whether the value that is made here is dropped at once, or only tested for truth. */
export function isDropped(position: Position): boolean {
  const [text] = split(position) ?? [];
  const before = text === undefined ? '=' : beforeExpression(text);
  return startsStatement(before) || /(?:\b(?:if|while)\s*\(|!)\s*$/.test(before);
}

/** Whether the value that is made here ends up in an array that `yield*` is applied to. */
export function isInDelegatedArray(position: Position): boolean {
  const [before = '', after = ''] = split(position) ?? [];
  const declared = (text: string): string | undefined =>
    /([\w$]+)\s*(?::[^=\n]*)?=\s*$/.exec(text.slice(-200))?.[1];
  const isDelegated = (name: string | undefined, inArray: string): boolean =>
    name !== undefined &&
    new RegExp(`yield\\s*\\*\\s*${inArray}${name.replaceAll('$', '\\$')}(?![\\w$.([])`).test(after);
  if (isDelegated(declared(beforeExpression(before)), '\\[[^\\]]*(?<![\\w$.])')) return true;

  const opening = before.slice(0, lastOpenBracket(before) + 1);
  const pushedTo = /([\w$]+)\.push\($/.exec(opening)?.[1];
  if (pushedTo) return isDelegated(pushedTo, '');
  if (!/(?:\[|\.map\()$/.test(opening)) return false;
  const beforeArray = opening.endsWith('[') ? opening.slice(0, -1) : beforeExpression(opening.slice(0, -1));
  return /\byield\s*\*\s*$/.test(beforeArray) || isDelegated(declared(beforeArray), '');
}
