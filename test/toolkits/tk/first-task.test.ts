import { describe, expect, test } from 'vitest';
import { script } from '../../support/project.js';
import { hasTk } from '../../support/window.js';

describe.skipIf(!hasTk)('in vwait', () => {
  test.each([
    ['the entry file', 'wait()'],
    ["a Tcl timer's command", `tcl.call('after', 200, tcl.createCommand(wait))`],
  ])('that is called by %s, new functions give their results, and no microtask runs', async (_, begin) => {
    const main = `import { ProcessTask, Task } from 'async-gui';
      import { TkEngine } from 'async-gui/tk';
      import { exported } from './work.js';
      const engine = new TkEngine(), { tcl } = engine;
      function wait() {
        queueMicrotask(() => (console.log('microtask'), engine.quit()));
        engine.start(function* () {
          console.log(yield* new Task(exported), yield* new ProcessTask(() => 2));
          tcl.call('set', '::done', 1);
        });
        tcl.call('vwait', '::done');
        console.log('returned');
      }
      ${begin};
      await engine.run();`;
    const files = { 'work.js': 'const base = 1; export const exported = () => base;' };
    expect(await script(main, { files })).toEqual({
      code: 0,
      stderr: '',
      stdout: '1 2\nreturned\nmicrotask\n',
    });
  });
});
