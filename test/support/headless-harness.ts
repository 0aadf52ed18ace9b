export function headlessHarness(createEngine) {
  return {
    createEngine,
    setTimer: (engine, ms, callback) => engine.clock.scheduleOnce(callback, ms),
    clickEvent: 'clicked',
    quitsWithLastWindow: false,
    answerDialog: (engine, _, answer) => engine.answer(answer),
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
