import type { DialogAnswer, DialogRequest } from '../../engine/toolkit.js';
import { TclError } from './errors.js';
import type { Tcl } from './tcl.js';
import type { TclOptions } from './values.js';
import type { Widget } from './widget.js';

// On X11 Tk's dialogs are Tcl procedures that wait in vwait, which would hold up Node. Here they run in
// coroutines, and a vwait in their own namespaces yields instead.
const SCRIPT = String.raw`
namespace eval ::async_gui {
  variable count 0
  variable waiting {}

  proc spawn {args} {
    variable count
    coroutine ::async_gui::dialog[incr count] {*}$args
  }
  proc show {done args} {
    $done [catch {uplevel #0 $args} result] $result
  }
  proc wait {name} {
    if {![string match ::async_gui::dialog* [info coroutine]]} { tailcall ::vwait $name }
    variable waiting
    set me [info coroutine]
    dict set waiting $me $name
    trace add variable $name write [list ::async_gui::written $me]
    yield
    trace remove variable $name write [list ::async_gui::written $me]
    dict unset waiting $me
  }
  proc written {coroutine args} {
    after idle [list ::async_gui::resume $coroutine]
  }
  proc resume {coroutine} {
    if {[dict exists $::async_gui::waiting $coroutine]} $coroutine
  }
  proc dismiss {} {
    foreach {name coroutine} [lreverse $::async_gui::waiting] {
      set $name ""
      resume $coroutine
    }
  }

  auto_load ::tk::dialog::file::
  foreach space {::tk ::tk::dialog::file} { interp alias {} [set space]::vwait {} ::async_gui::wait }
  # These show message boxes of their own, such as the question before replacing a file.
  foreach name {VerifyFileName ListInvoke Done Update} {
    set name ::tk::dialog::file::$name
    if {[namespace which $name] eq ""} continue
    rename $name [set name]Blocking
    interp alias {} $name {} ::async_gui::spawn [set name]Blocking
  }
}`;

function commandFor(request: DialogRequest): [string, TclOptions] {
  const { kind, text: message, level, folder: initialdir, name: initialfile, filters } = request;
  if (kind === 'message') return ['tk_messageBox', { message, icon: level, type: 'ok' }];
  if (kind === 'confirm') return ['tk_messageBox', { message, icon: 'question', type: 'yesno' }];
  const filetypes = filters?.map(({ name, extensions }) => [
    name,
    extensions.map((ending) => (ending === '*' ? '*' : `.${ending}`)),
  ]);
  return [kind === 'open' ? 'tk_getOpenFile' : 'tk_getSaveFile', { initialdir, initialfile, filetypes }];
}

export function showDialog(
  tcl: Tcl,
  request: DialogRequest,
  answer: (answer: DialogAnswer) => void,
): () => void {
  if (tcl.call('namespace', 'exists', '::async_gui') === '0') tcl.eval(SCRIPT);
  const parent = tcl.call('winfo', 'toplevel', (request.parent as Widget | undefined) ?? '.');
  // In front of a window that has yet to appear, the dialog would end up behind it.
  if (tcl.call('winfo', 'viewable', parent) === '0') tcl.call('update', 'idletasks');
  let over = false;
  const done = tcl.callback((failed, result) => {
    done.dispose();
    if (over) return;
    over = true;
    const isQuestion = request.kind === 'message' || request.kind === 'confirm';
    answer(failed !== '0' ? undefined : isQuestion ? result !== 'no' : result || undefined);
    if (failed !== '0')
      throw new TclError(`Tk could not show the dialog: ${result}`, tcl.getVar('errorInfo'), []);
  });
  const [command, options] = commandFor(request);
  tcl.call('::async_gui::spawn', '::async_gui::show', done, command, {
    ...options,
    title: request.title,
    parent,
  });
  return () => {
    if (over || tcl.closed) return;
    over = true;
    tcl.call('::async_gui::dismiss');
  };
}
