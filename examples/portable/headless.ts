// Stand-in widgets, for testing the programs with a scripted pointer.
import { HeadlessEngine, type HeadlessWidget } from 'async-gui/headless';
import { HEIGHT, type Ui, WIDTH } from './ui.js';

type Sized = HeadlessWidget & { width: number; height: number; direction?: string };

const [LINE, COLUMN] = [30, 200];

export function createUi(): Ui {
  const engine = new HeadlessEngine();
  const window = engine.createWidget({ title: '', width: WIDTH, height: HEIGHT, direction: 'column' });

  function add(parent: object, grows: boolean, properties: object): object {
    const { width, height, direction, children } = parent as Sized;
    const size =
      direction === 'row'
        ? { width: COLUMN, height }
        : { width, height: grows ? height - LINE * children.length : LINE };
    return engine.createWidget({ ...size, ...properties }, parent as Sized);
  }

  return {
    engine,
    window,
    page: window,
    names: { text: 'text', title: 'title' },
    box: (parent, direction, grows) => add(parent, grows, { direction }),
    label: (parent) => add(parent, false, { text: '' }),
    button: (parent) => add(parent, false, { text: '' }),
    canvas: (parent) => ({ widget: add(parent, true, {}), line() {}, clear() {} }),
    show() {},
  };
}
