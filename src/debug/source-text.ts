// What the text around a call says about it. These are guesses, used only to judge what was seen to go unused.
import { readFileSync } from 'node:fs';
import type { Position } from '../platform/source-maps.js';
import { getOrAdd } from '../util/get-or-add.js';
import { attempt } from '../util/guard.js';

const COMMENT_OR_STRING =
  /\/\/.*|\/\*[^]*?\*\/|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|`[^`\\]*(?:\\[^][^`\\]*)*`/g;
/** How much of the text before a call is looked at. */
const REACH = 4000;

const files = new Map<string, string>();

/** A file's text, with comments and the insides of strings turned to spaces. */
export function codeOf(file: string): string {
  const blank = (text: string): string => {
    const spaces = text.replace(/.+/g, (line) => ' '.repeat(line.length));
    return text[0] === '/' ? spaces : `"${spaces.slice(1, -1)}"`;
  };
  const read = (): string => readFileSync(file, 'utf8').replace(COMMENT_OR_STRING, blank);
  return getOrAdd(files, file, () => attempt(read) ?? '');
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

export function startsCondition(before: string): boolean {
  return /(?:\b(?:if|while)\s*\(|!)\s*$/.test(before.slice(-200));
}

/** Whether the value that is made here is dropped at once, or only tested for truth. */
export function isDropped(position: Position): boolean {
  const [text] = split(position) ?? [];
  const before = text === undefined ? '=' : beforeExpression(text);
  return startsStatement(before) || startsCondition(before);
}

/** Whether the value that is made here is one of several to choose from, or goes to a variable that is run somewhere. */
export function isOptional(position: Position): boolean {
  const [text = '', after = ''] = split(position) ?? [];
  const before = beforeExpression(text);
  const name = declared(before)?.replaceAll('$', '\\$');
  if (name)
    return new RegExp(`\\b(?:yield|return|start\\w*\\()[^;\\n]*(?<![\\w$])${name}(?![\\w$])`).test(after);
  return (
    /[?:]\s*$/.test(before) ||
    /(?:\[|\.(?:map|push|set)\()$/.test(before.slice(0, lastOpenBracket(before) + 1))
  );
}

/** The variable that is being assigned to at the end of the text. */
function declared(text: string): string | undefined {
  return /([\w$]+)\s*(?::[^=\n]*)?=\s*$/.exec(text.slice(-200))?.[1];
}

/** Whether the value that is made here ends up in an array that `yield*` is applied to. */
export function isInDelegatedArray(position: Position): boolean {
  const [before = '', after = ''] = split(position) ?? [];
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
