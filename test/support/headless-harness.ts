export function headlessHarness(createEngine) {
  return {
    createEngine,
    setTimer: (engine, ms, callback) => engine.clock.scheduleOnce(callback, ms),
    clickEvent: 'clicked',
    quitsWithLastWindow: false,
    answerDialog: (engine, _, answer) => engine.answer(answer),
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
