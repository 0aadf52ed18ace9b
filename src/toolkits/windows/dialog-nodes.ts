// Windows' own dialogs, for the test driver. Another process shows them, so all is asked through the system.
import type { Role, ViewNode } from '../../engine/view-node.js';
import { screenBoundsOf, user32 } from './user32.js';

const DIALOG_CLASS = '#32770';
const [WM_GETTEXT, WM_NEXTDLGCTL, EM_SETSEL, OWNER, ROOT, ANSWER_MS] = [0xd, 0x28, 0xb1, 4, 2, 500];
const ROLES: Record<string, Role> = { Button: 'button', Static: 'text', Edit: 'textbox' };
const [STYLE, NO_PREFIX, WM_COMMAND] = [-16, 0x80, 0x111];
const MOST_CHARACTERS = 32_768;

/** The children of a window, or with 0, the top-level windows. */
function windowsIn(parent: number, className: string | null): number[] {
  const windows: number[] = [];
  const after = (window: number): number =>
    user32(
      'intptr_t __stdcall FindWindowExW(intptr_t, intptr_t, str16, void *)',
      parent,
      window,
      className,
      null,
    );
  for (let window = after(0); window; window = after(window)) windows.push(window);
  return windows.filter((window) => user32('int __stdcall IsWindowVisible(intptr_t)', window));
}

function send(window: number, message: number, first: number, second: Buffer | bigint): void {
  const prototype =
    'intptr_t __stdcall SendMessageTimeoutW(intptr_t, uint, uintptr_t, void *, uint, uint, void *)';
  user32(prototype, window, message, first, second, 0, ANSWER_MS, null);
}

function read(fill: (buffer: Buffer) => void): string {
  const buffer = Buffer.alloc(2 * MOST_CHARACTERS);
  fill(buffer);
  return buffer.toString('utf16le').split('\0', 1)[0]!;
}

function textOf(window: number): string {
  return read((buffer) => send(window, WM_GETTEXT, MOST_CHARACTERS, buffer));
}

function press(button: number): void {
  const [parent, id] = ['GetParent', 'GetDlgCtrlID'].map((name) =>
    user32(`intptr_t __stdcall ${name}(intptr_t)`, button),
  );
  user32(
    'int __stdcall PostMessageW(intptr_t, uint, uintptr_t, intptr_t)',
    parent,
    WM_COMMAND,
    id! & 0xffff,
    button,
  );
}

function describe(window: number, dialog: number): ViewNode<never> {
  const className = read((buffer) =>
    user32('int __stdcall GetClassNameW(intptr_t, void *, int)', window, buffer, 256),
  );
  const role = window === dialog ? 'dialog' : (ROLES[className] ?? 'generic');
  const [inner, outer] = [screenBoundsOf(window), screenBoundsOf(dialog)];
  const text = role === 'generic' ? '' : textOf(window);
  const isPlain =
    role === 'dialog' ||
    (role === 'text' && user32('int __stdcall GetWindowLongW(intptr_t, int)', window, STYLE) & NO_PREFIX);
  return {
    role,
    ...(role === 'textbox' ? { value: text } : { text: isPlain ? text : text.replaceAll(/&(.)/g, '$1') }),
    bounds: inner && outer && { ...inner, x: inner.x - outer.x, y: inner.y - outer.y },
    disabled: !user32('int __stdcall IsWindowEnabled(intptr_t)', window),
    clickThrough: role === 'text' || role === 'generic',
    children: windowsIn(window, null).map((child) => describe(child, dialog)),
    // Tk takes the mouse from such a dialog if it finds a button down in one of its own periodic looks.
    ...(role === 'button' && { bounds: undefined, activate: () => press(window) }),
    focus: () => send(dialog, WM_NEXTDLGCTL, window, 1n),
    selectAll: () => send(window, EM_SETSEL, 0, BigInt.asUintN(32, -1n)),
  };
}

/** The dialogs that belong to these windows, and those that belong to them in turn. */
export function describeDialogs(windows: readonly number[]): ViewNode<never>[] {
  const owners = windows.map((window) =>
    user32('intptr_t __stdcall GetAncestor(intptr_t, uint)', window, ROOT),
  );
  const dialogs = windowsIn(0, DIALOG_CLASS);
  for (const owner of owners)
    owners.push(
      ...dialogs.filter(
        (one) => user32('intptr_t __stdcall GetWindow(intptr_t, uint)', one, OWNER) === owner,
      ),
    );
  return owners
    .slice(windows.length)
    .map((dialog) => ({ ...describe(dialog, dialog), nativeWindow: dialog, modal: true }));
}
