/** The tests that are not about stalls must pass on a machine of any speed. */
export const DEBUG = { ASYNC_GUI_DEBUG: '1', ASYNC_GUI_STALL_MS: '600000' };

/** The warnings in a program's stderr, with file names in place of paths, and no columns. */
export function warningsIn(stderr) {
  return stderr
    .replace(/^\(Use `.*\n/m, '')
    .replace(/(?:\w:)?[\\/][^\s()]*[\\/]([\w.-]+:\d+):\d+/g, '$1')
    .split(/^\(node:\d+\) /m)
    .filter(Boolean)
    .map((warning) => warning.replace('AsyncGuiWarning: ', '').trimEnd());
}

/** Where the line with this comment is, such as `main.js:3` for `// HERE`. */
export function lineOf(source, mark = 'HERE', file = 'main.js') {
  const index = source.split('\n').findIndex((line) => line.endsWith(`// ${mark}`));
  if (index < 0) throw new Error(`No line is marked ${mark}.`);
  return `${file}:${index + 1}`;
}
