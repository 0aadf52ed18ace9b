import * as qt from '@nodegui/nodegui';
import { QtEngine } from 'async-gui/qt';
import { FRUITS, PEOPLE, SIZES, STEPS } from './data.js';

export const createEngine = (options) => new QtEngine(options);

/** NodeGui deletes what the program has let go of. */
const kept = [];

function make(Kind, properties = {}, handlers = {}, ...args) {
  const made = new Kind(...args);
  for (const [name, value] of Object.entries(properties)) made.setProperty(name, value);
  for (const [name, handler] of Object.entries(handlers)) made.addEventListener(name, handler);
  kept.push(made);
  return made;
}

function box(direction, children) {
  const widget = make(qt.QWidget);
  const layout = make(qt.QBoxLayout, {}, {}, direction, widget);
  for (const child of children) layout.addWidget(child);
  return widget;
}

export function buildForm(_, log) {
  const window = make(qt.QMainWindow, { windowTitle: 'Orders' });
  const button = (text, name, ...parent) =>
    make(qt.QPushButton, { text }, { clicked: () => log(name) }, ...parent);
  const action = (text, name, more) =>
    make(qt.QAction, { text, ...more }, { triggered: () => name && log(name) });
  const [bar, file, recent] = [make(qt.QMenuBar), make(qt.QMenu, { title: '&File' }), make(qt.QMenu)];
  const cascade = action('Recent');
  recent.addAction(action('First', 'first'));
  cascade.setMenu(recent);
  for (const item of [action('&Open', 'open'), action('Wrap', '', { checkable: true }), cascade])
    file.addAction(item);
  bar.addMenu(file);
  window.setMenuBar(bar);
  make(qt.QShortcut, {}, { activated: () => log('shortcut') }, window).setKey(new qt.QKeySequence('Ctrl+S'));

  const size = make(qt.QComboBox);
  size.addItems(SIZES);
  size.addEventListener('currentTextChanged', (text) => log('size', text));
  const fields = {
    Name: make(qt.QLineEdit, {}, { returnPressed: () => log('enter') }),
    Secret: make(qt.QLineEdit, { echoMode: 2 }),
    Notes: make(qt.QPlainTextEdit, { maximumHeight: 50 }),
    Size: size,
    Volume: make(
      qt.QSlider,
      { orientation: 1, maximum: 100 },
      { valueChanged: (value) => log('volume', value) },
    ),
    Done: make(qt.QProgressBar, { maximum: 5, value: 2 }),
  };
  const form = make(qt.QWidget);
  const grid = make(qt.QGridLayout, {}, {}, form);
  Object.entries(fields).forEach(([text, field], row) => {
    const label = make(qt.QLabel, { text: row === 1 ? `&${text}` : text });
    grid.addWidget(field, row, 1);
    grid.addWidget(label, row, 0);
    if (row === 1) label.setBuddy(field);
  });

  const [add, locked, ghost] = ['Add', 'Locked', 'Ghost'].map((text) => button(text, text.toLowerCase()));
  locked.setEnabled(false);
  const stack = make(qt.QWidget, { minimumWidth: 100, minimumHeight: 30 });
  const [, cover] = [button('Under', 'under', stack), button('Over', 'over', stack)];
  const radios = [
    make(qt.QRadioButton, { text: 'Red', checked: true }),
    make(qt.QRadioButton, { text: 'Blue' }),
  ];
  const row = box(0, [
    make(qt.QCheckBox, { text: 'Urgent', minimumWidth: 200 }),
    ...radios,
    add,
    locked,
    stack,
    ghost,
  ]);
  ghost.hide();
  const status = make(qt.QLabel, { text: '<b>Ready</b>' });

  const list = make(qt.QListWidget, { selectionMode: 3 }, { itemDoubleClicked: () => log('activate') });
  list.addItems(FRUITS);
  const table = make(qt.QTableWidget, { selectionBehavior: 1 }, {}, PEOPLE.length, 2);
  table.setHorizontalHeaderLabels(['Who', 'Age']);
  for (const [index, person] of PEOPLE.entries())
    person.forEach((text, column) => table.setItem(index, column, make(qt.QTableWidgetItem, {}, {}, text)));
  const long = make(qt.QScrollArea);
  long.setWidget(
    box(
      2,
      STEPS.map((text) => button(text, text)),
    ),
  );
  const tabs = make(qt.QTabWidget, { maximumHeight: 180 });
  for (const [text, page] of Object.entries({ List: list, Table: table, Long: long }))
    tabs.addTab(page, new qt.QIcon(), text);

  window.setCentralWidget(box(2, [form, row, status, tabs]));
  window.show();
  return {
    add,
    lacks: ['sorting'],
    setStatus: (text) => status.setText(text),
    unlock: () => locked.setEnabled(true),
    uncover: () => cover.hide(),
    showGhost: () => ghost.show(),
    block: () => make(qt.QMessageBox, { text: 'Blocking', standardButtons: 0x400 }, {}, window).exec(),
  };
}
