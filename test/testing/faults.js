// Faults for adapters. Each has a part of the names of the checks that must find it, what it is, how to make it, and any options.

const nothing = () => {};

/** Replaces hooks. `change` gets the true one, and gives the broken one. */
const breaking = (hooks, change) => (engine) => {
  const { toolkit } = engine;
  for (const hook of [hooks].flat()) toolkit[hook] = change(toolkit[hook].bind(toolkit), engine);
};
const answering = (hook, change) =>
  breaking(hook, (show) => (request, answer) => show(request, (given) => answer(change(given, request))));
const showing = (hook, change) =>
  breaking(hook, (show) => (request, answer) => show({ ...request, ...change }, answer));
const reporting = (change) =>
  breaking('watchPointers', (watch) => (listener) => watch((report) => change(report, listener)));
const QUESTIONS = ['Dialog', 'FolderDialog', 'OpenFilesDialog', 'PromptDialog', 'ChoiceDialog'].map(
  (name) => `show${name}`,
);

export const HEADLESS_FAULTS = [
  ['a task runs off', 'tasks on the GUI thread', nothing, { tasks: 'inline' }],
  ['quit() cancels', 'a quit() that does nothing', (engine) => (engine.quit = nothing)],
  ['a handler that fails', 'errors that are swallowed', (engine) => (engine.onError = nothing)],
  ['isWidget()', 'an isWidget that takes anything', breaking('isWidget', () => () => true)],
  [
    'until they are removed',
    'listeners that stay',
    breaking(
      'listen',
      (listen) =>
        (...args) => (listen(...args), nothing),
    ),
  ],
  [
    'gets the next one',
    'an event that comes twice',
    breaking(
      'listen',
      (listen) => (widget, name, listener) =>
        listen(
          widget,
          name,
          () => (listener(), widget.once || ((widget.once = true), widget.emit(name)), false),
        ),
    ),
  ],
  [
    'keeps any text',
    'markup in properties',
    breaking(
      'setProperty',
      (set) => (widget, name, value) => set(widget, name, String(value).replace(/<.*?>/g, '')),
    ),
  ],
  ['a watcher sees', 'a deaf watcher', breaking('watchProperty', () => () => nothing)],
  ["a widget's end", 'a deaf onDestroy', breaking('onDestroy', () => () => nothing)],
  ['found from a point', 'a blind widgetAt', breaking('widgetAt', () => nothing)],
  [
    'a pointer is followed',
    'wrong positions',
    reporting((report, listener) => report.kind !== 'move' && listener({ ...report, x: report.x + 5 })),
  ],
  [
    'many quick clicks',
    'lost releases',
    reporting((report, listener) => report.kind !== 'up' && listener(report)),
  ],
  [
    'dragged to a gap',
    'a gap with no size',
    breaking('createGap', (create) => (container) => create(container, 0, 0)),
  ],
  [
    'goes home',
    'no way home',
    breaking('placeOf', (placeOf) => (widget) => placeOf(widget) && { ...placeOf(widget), index: 0 }),
  ],
  [
    'a long press',
    'releases that cannot be stopped',
    reporting((report, listener) => (listener(report), false)),
  ],
  ['stopped', 'pointers that cannot be stopped', reporting((report, listener) => (listener(report), false))],
  ['in the middle of a drag', 'a deaf onDestroy', breaking('onDestroy', () => () => nothing)],
  ['a suppressed click', 'no suppression', breaking('suppress', () => () => nothing)],
  ['a font can be set', 'a setFont that does nothing', breaking('setFont', () => nothing)],
  ['loadFont names', 'a loadFont that finds nothing', breaking('loadFont', () => nothing)],
  [
    'waits to be dismissed',
    'dialogs that answer themselves',
    breaking('showDialog', () => (_, answer) => (answer(true), nothing)),
  ],
  ['gives its answer', 'a confirmation that always agrees', answering('showDialog', () => true)],
  ['file dialogs give', 'the wrong path', answering('showDialog', (_, { folder }) => folder)],
  [
    'the next dialog works',
    'one dialog only',
    breaking(
      'showDialog',
      (show, engine) =>
        (...args) =>
          engine.dialogs.length > 0 ? nothing : show(...args),
    ),
  ],
  ['a folder dialog gives', 'the wrong folder', answering('showFolderDialog', (_, { folder }) => folder)],
  ['several files', 'only the first file', answering('showOpenFilesDialog', (paths) => paths?.slice(0, 1))],
  ['even an empty one', 'no empty text', answering('showPromptDialog', (text) => text || undefined)],
  [
    'a choice gives',
    'no way to dismiss a choice',
    answering('showChoiceDialog', (choice, { choices }) => choice ?? choices[0]),
  ],
  [
    'cancelling it stops',
    'a dead Cancel',
    breaking('showProgressDialog', (show) => (request) => show(request, nothing)),
  ],
  [
    'steps aside',
    'a dead Cancel',
    breaking('showProgressDialog', (show) => (request) => show(request, nothing)),
  ],
  [
    'keep their meaning',
    'buttons known by their text',
    answering('showDialog', (given, { labels }) => given && !labels),
  ],
  [
    'the driver finds',
    'fields that it does not describe',
    breaking(
      'describeWindows',
      (describe) => () => describe().map((window) => ({ ...window, children: window.children.slice(0, 1) })),
    ),
  ],
  [
    'shows its texts',
    'dialogs that never close',
    (engine) => {
      const { toolkit } = engine;
      const left = [];
      const stay = (close) => () => (left.push(...toolkit.describeWindows()), close());
      breaking(
        QUESTIONS,
        (show) =>
          (...args) =>
            stay(show(...args)),
      )(engine);
      breaking('showProgressDialog', (show) => (...args) => ({
        update: nothing,
        close: stay(show(...args).close),
      }))(engine);
      breaking('describeWindows', (describe) => () => [...left, ...describe()])(engine);
    },
  ],
  ['"confirm" shows its texts', 'dialogs with no text', showing('showDialog', { text: '' })],
  ['"prompt" shows its texts', 'dialogs with no title', showing('showPromptDialog', { title: '' })],
  ['hides a password', 'a password in clear', showing('showPromptDialog', { password: false })],
  ['shows translated buttons', 'no translations', showing('showPromptDialog', { labels: undefined })],
  [
    'follows its reports',
    'a bar that stands still',
    breaking('showProgressDialog', (show) => (...args) => ({ ...show(...args), update: nothing })),
  ],
  [
    'closes only if that agrees',
    'a close that cannot be stopped',
    breaking('onCloseRequest', (listen) => (window, listener) => listen(window, () => (listener(), false))),
  ],
  [
    'once confirmClose is disposed',
    'a listener that stays',
    breaking('onCloseRequest', (listen) => (window) => listen(window, () => true) && nothing),
  ],
  [
    'asks as the close button does',
    'a late requestClose',
    breaking('requestClose', (request) => (window) => void setTimeout(request, 1, window)),
  ],
];

const pumping = (update) => (engine) => (engine.updateGui = () => update(engine.tcl));

export const TK_FAULTS = [
  ['timers fire while a job is active', 'a pump that does nothing', pumping(nothing)],
  ['does not wait for events', 'a pump that blocks', pumping((tcl) => tcl.eval('after 110; update'))],
  [
    'does not starve Node',
    'a pump with no bound',
    pumping((tcl) => {
      while (tcl.doOneEvent());
    }),
  ],
  ['while the engine is idle', 'a pump that sleeps through timers', pumping((tcl) => tcl.doOneEvent())],
  ['with no further event', 'a pump that does nothing', pumping(nothing)],
  ['closing the last window', 'no end', (engine) => engine.root.wm('protocol', 'WM_DELETE_WINDOW', nothing)],
  [
    'stopDispatching',
    'events that cannot be stopped',
    breaking(
      'listen',
      (listen) => (widget, name, listener) => listen(widget, name, (...args) => (listener(...args), false)),
    ),
  ],
];
