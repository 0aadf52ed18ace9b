import { requestClose } from 'async-gui';

export function headlessHarness(createEngine) {
  const answerDialog = (engine, _, answer) => engine.answer(answer);
  return {
    createEngine,
    setTimer: (engine, ms, callback) => engine.clock.scheduleOnce(callback, ms),
    clickEvent: 'clicked',
    quitsWithLastWindow: false,
    ...forEveryDialog(answerDialog),
    openWindowToClose(engine) {
      const window = engine.createWidget();
      return { window, close: () => requestClose(window) };
    },
    openBoard(engine) {
      const { window, columns, cards } = headlessBoard(engine);
      const close = () => window.destroy();
      return { window, columns, cards, fontOf: (card) => card.font, close, ...scriptedMouse(engine, window) };
    },
    openWindow(engine) {
      const window = engine.createWidget();
      const [button, field] = [engine.createWidget({}, window), engine.createWidget({ text: '' }, window)];
      return {
        button,
        field,
        click: () => button.emit('clicked'),
        setText: (text) => (field.text = text),
        close: () => window.destroy(),
      };
    },
  };
}

/** The members of a harness that answer dialogs, all done by one function. */
function forEveryDialog(answer) {
  const names = ['', 'Folder', 'OpenFiles', 'Prompt', 'Choice'].map((kind) => `answer${kind}Dialog`);
  return Object.fromEntries([...names, 'cancelProgressDialog'].map((name) => [name, answer]));
}

/** Two columns of 100 by 200, with three cards of 100 by 30 in the first. */
export function headlessBoard(engine) {
  const window = engine.createWidget({ width: 300, height: 200, direction: 'row' });
  const columns = [0, 1].map(() =>
    engine.createWidget({ width: 100, height: 200, direction: 'column' }, window),
  );
  const cards = ['a', 'b', 'c'].map((name) =>
    engine.createWidget({ name, width: 100, height: 30, font: 'Sans' }, columns[0]),
  );
  return { window, columns, cards };
}

export function scriptedMouse(engine, window) {
  const mouse = engine.createPointer(window);
  return {
    press: (x, y) => mouse.press([x, y]),
    moveTo: (x, y) => mouse.moveTo([x, y]),
    release: () => mouse.release(),
  };
}
