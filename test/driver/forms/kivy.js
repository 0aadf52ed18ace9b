import { KivyEngine, kw } from 'async-gui/kivy';
import { FRUITS, SIZES, STEPS } from './data.js';

export const createEngine = (options) => new KivyEngine(options);

export function buildForm({ python, window, toolkit }, log) {
  const make = (name, properties = {}, handlers = {}, children = []) => {
    const module = name.startsWith('Action') ? 'actionbar' : name.replace(/Item$/, '').toLowerCase();
    const widget = python.import(`kivy.uix.${module}`)[name](kw(properties));
    for (const [event, handler] of Object.entries(handlers))
      widget.bind(kw({ [event]: (_, value) => void handler(value) }));
    for (const child of children) widget.add_widget(child);
    return widget;
  };
  const LINE = { size_hint_y: null, height: 32 };
  const button = (text, name = text.toLowerCase(), more = {}) =>
    make('Button', { text, ...more }, { on_release: () => log(name) });
  const row = (children, more = LINE) => make('BoxLayout', more, {}, children);

  const open = make('ActionButton', { text: 'Open' }, { on_release: () => log('open') });
  const file = make('ActionGroup', { text: 'File', mode: 'spinner' }, {}, [open]);
  const view = make('ActionView', {}, {}, [make('ActionPrevious', { with_previous: false }), file]);
  const fields = {
    Name: make('TextInput', { multiline: false }, { on_text_validate: () => log('enter') }),
    Secret: make('TextInput', { multiline: false, password: true }),
    Notes: make('TextInput'),
    Size: make('Spinner', { text: SIZES[0], values: SIZES }, { text: (text) => log('size', text) }),
    Volume: make('Slider', {}, { value: (value) => log('volume', value) }),
    Done: make('ProgressBar', { max: 5, value: 2 }),
    Urgent: make('CheckBox'),
  };
  const cells = Object.entries(fields).flatMap(([text, field]) => [make('Label', { text }), field]);
  const grid = make('GridLayout', { cols: 2, size_hint_y: null, height: 230 }, {}, cells);

  const [add, locked, ghost, cover] = ['Add', 'Locked', 'Ghost', 'Over'].map((text) => button(text));
  Object.assign(locked, { disabled: true });
  Object.assign(ghost, { opacity: 0 });
  const layers = make('RelativeLayout', {}, {}, [button('Under'), cover]);
  const radios = ['Red', 'Blue'].map((text, index) =>
    make('ToggleButton', { text, group: 'colour', state: index ? 'normal' : 'down' }),
  );
  const status = make('Label', { text: '[b]Ready[/b]', markup: true, ...LINE });

  const rows = make('RecycleBoxLayout', {
    orientation: 'vertical',
    size_hint_y: null,
    default_size: [null, 30],
    default_size_hint: [1, null],
  });
  rows.bind(kw({ minimum_height: rows.setter('height') }));
  const list = make('RecycleView', {}, {}, [rows]);
  Object.assign(list, {
    viewclass: 'Button',
    data: FRUITS.map((text) => ({ text, on_press: () => void log(text) })),
  });
  const steps = STEPS.map((text) => button(text, text));
  const long = make('ScrollView', {}, {}, [
    row(steps, { orientation: 'vertical', size_hint_y: null, height: 900 }),
  ]);
  const pages = Object.entries({ List: list, Long: long }).map(([text, page]) =>
    make('TabbedPanelItem', { text }, {}, [page]),
  );
  const tabs = make('TabbedPanel', { do_default_tab: false }, {}, pages);

  const parts = [
    make('ActionBar', {}, {}, [view]),
    grid,
    row([...radios, add, locked, layers, ghost]),
    status,
    tabs,
  ];
  window.add_widget(row(parts, { orientation: 'vertical' }));
  window.bind(
    kw({
      on_key_down: (_, key, _code, _text, held) =>
        void (key === 115 && [...held].includes('ctrl') && log('shortcut')),
    }),
  );
  toolkit.setProperty(window, 'title', 'Orders');
  return {
    add,
    lacks: ['table', 'selection', 'submenus'],
    setStatus: (text) => (status.text = text),
    unlock: () => (locked.disabled = false),
    uncover: () => layers.remove_widget(cover),
    showGhost: () => (ghost.opacity = 1),
  };
}
