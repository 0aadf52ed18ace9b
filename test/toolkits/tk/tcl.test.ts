import { EngineClosedError, InvalidArgumentError } from 'async-gui';
import { TclError } from 'async-gui/tk';
import { describe, expect, test } from 'vitest';
import { range, reported } from '../../support/engine.js';
import { hasTk, tk } from '../../support/window.js';

const thrownBy = (call) => {
  try {
    call();
  } catch (error) {
    return error;
  }
  expect.unreachable();
};

describe.skipIf(!hasTk)('the Tcl bridge', () => {
  test('passes each word as it is, and eval runs a script', () => {
    const { tcl } = tk();
    expect(tcl.call('string', 'length', '[exit] $x {')).toBe('11');
    expect(
      tcl.splitList(tcl.call('list', 1.5, 10n ** 20n, true, false, '', { a: 'b c', skipped: undefined })),
    ).toEqual(['1.5', '100000000000000000000', '1', '0', '', '-a', 'b c']);
    expect(tcl.eval('set x 6; expr {$x * 7}')).toBe('42');
  });

  test('any text survives variables, lists and commands', () => {
    const { tcl } = tk();
    const pieces = [
      '[',
      ']',
      '{',
      '}',
      '$',
      '"',
      '\\',
      '\n',
      ' ',
      '\0',
      '#',
      ';',
      '%',
      'a',
      'À',
      '한',
      '日',
      '😀',
      '\ud83d',
      '\ude00',
      '\ufeff',
    ];
    let seed = 7;
    const pick = (below) => (seed = (seed * 48271) % 2147483647) % below;
    const echo = tcl.createCommand((text) => text);
    for (const text of range(2000, () => range(pick(8), () => pieces[pick(pieces.length)]).join(''))) {
      tcl.setVar('v', text);
      expect([
        tcl.getVar('v'),
        tcl.call(echo, text),
        tcl.splitList(tcl.call('list', text, [text]))[0],
      ]).toEqual([text, text, text]);
    }
  });

  test('arrays are lists, to any depth and of any length', () => {
    const { tcl } = tk();
    expect(tcl.call('lindex', ['a', ['b c', ['{']]], 1, 1, 0)).toBe('{');
    expect([tcl.splitList(''), tcl.call('llength', [])]).toEqual([[], '0']);
    expect(tcl.splitList(tcl.call('lreverse', range(300_000)))).toHaveLength(300_000);
    expect(() => tcl.splitList('a {')).toThrow('unmatched open brace');
  });

  test('binary data goes both ways', () => {
    const { tcl } = tk();
    const bytes = Buffer.from(range(256));
    expect(tcl.call('binary', 'encode', 'hex', bytes)).toBe(bytes.toString('hex'));
    expect(tcl.callBytes('binary', 'decode', 'hex', bytes.toString('hex'))).toEqual(bytes);
    expect(tcl.callBytes('set', 'none', Buffer.alloc(0))).toHaveLength(0);
    const image = tcl.call('image', 'create', 'photo', {
      data: Buffer.from('P6\n1 1\n255\n\x00\x80\xff', 'latin1'),
    });
    expect(tcl.call(image, 'get', 0, 0)).toBe('0 128 255');
  });

  test('a variable is read as the type that it began with, and can be watched', () => {
    const { tcl, root } = tk();
    const [text, count, flag] = [tcl.variable(''), tcl.variable(1.5), tcl.variable(false)];
    const seen = [];
    const watcher = text.onChange((value) => seen.push(value));
    const entry = root.create('ttk::entry', { textvariable: text });
    entry.call('insert', 0, 'typed');
    root.create('ttk::checkbutton', { variable: flag }).call('invoke');
    watcher.dispose();
    text.value = 'set';
    expect([seen, entry.call('get'), count.value, flag.value]).toEqual([['typed'], 'set', 1.5, true]);
    count.dispose();
    expect(tcl.call('info', 'exists', count)).toBe('0');
  });

  test("a TclError has Tcl's trace and code", () => {
    const error = thrownBy(() => tk().tcl.eval('proc outer {} { nosuch }; outer'));
    expect(error).toBeInstanceOf(TclError);
    expect(error).toMatchObject({
      message: 'invalid command name "nosuch"',
      errorCode: ['TCL', 'LOOKUP', 'COMMAND', 'nosuch'],
    });
    expect(error.errorInfo).toMatch('(procedure "outer" line 1)');
  });

  test('a command can call back into Tcl, delete itself, and be replaced', () => {
    const { tcl } = tk();
    tcl.createCommand((n) => (n === '0' ? 0 : Number(tcl.call('depth', n - 1)) + 1), 'depth');
    expect(tcl.eval('depth 50')).toBe('50');
    const once = tcl.createCommand(() => (once.dispose(), 'ran'));
    expect(tcl.call(once)).toBe('ran');
    expect(() => tcl.call(once)).toThrow('invalid command name');
    const old = tcl.createCommand(() => 'old', 'twice');
    tcl.createCommand(() => 'new', 'twice');
    old.dispose();
    expect(tcl.call('twice')).toBe('new');
  });

  test('what a command throws is a Tcl error, with the original as its cause', async () => {
    const engine = tk();
    const { tcl } = engine;
    const cause = new RangeError('boom');
    tcl.createCommand(() => {
      throw cause;
    }, 'fail');
    expect(tcl.eval('catch fail message; set message')).toBe('boom');
    expect(thrownBy(() => tcl.call('fail')).cause).toBe(cause);
    tcl.call('after', 0, 'fail');
    await expect.poll(() => engine.errors).toHaveLength(1);
    expect(await reported(engine)).toMatchObject([{ code: 'ERR_TCL', cause }]);
  });

  test('a value that Tcl cannot take is named', () => {
    const { tcl } = tk();
    for (const value of [undefined, null, () => {}, new Map(), [1, undefined]]) {
      expect(() => tcl.call('set', 'x', value)).toThrow(InvalidArgumentError);
    }
    expect(() => tcl.call('set', 'x', null)).toThrow("Word 3 of the Tcl command 'set' is null");
  });

  test('after close() it throws, and a new engine works', async () => {
    const engine = tk();
    const label = engine.root.create('label');
    const command = engine.tcl.createCommand(() => {});
    await engine.close();
    command.dispose();
    expect(() => engine.tcl.eval('set x 1')).toThrow(EngineClosedError);
    expect(() => label.cget('text')).toThrow(EngineClosedError);
    expect([label.exists, tk().root.exists]).toEqual([false, true]);
  });
});
