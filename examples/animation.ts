// Balls race along their tracks, each with its own transition. Run it with: npx tsx examples/animation.ts
import { animAttrs, event, interpolate, moveOnWhen, openNursery, type Operation } from 'async-gui';
import { TkEngine } from 'async-gui/tk';

const TRACKS = ['linear', 'inOutQuad', 'outBack', 'outElastic', 'outBounce'] as const;
const [START, END, DURATION] = [130, 430, 1500];

const engine = new TkEngine();
engine.root.wm('title', 'Animation');
const button = engine.root.create('ttk::button', { text: 'Go' }).pack({ fill: 'x' });
const canvas = engine.root
  .create('canvas', { width: 570, height: 40 * TRACKS.length + 10, background: 'white' })
  .pack();
const bar = engine.root.create('ttk::progressbar').pack({ fill: 'x' });

const balls = TRACKS.map((transition, row) => {
  const y = 25 + 40 * row;
  canvas.call('create', 'text', 10, y, { text: transition, anchor: 'w' });
  canvas.call('create', 'line', START, y, END, y, { fill: 'gray80' });
  const ball = canvas.call('create', 'oval', START - 12, y - 12, START + 12, y + 12, {
    fill: '#4a84c4',
    width: 0,
  });
  return { transition, moveTo: (x: number) => canvas.call('coords', ball, x - 12, y - 12, x + 12, y + 12) };
});

function* run(): Operation<void> {
  bar.configure({ value: 0 });
  yield* openNursery((nursery) => {
    nursery.start(animAttrs(bar, { value: 100 }, { duration: DURATION }));
    for (const { transition, moveTo } of balls) {
      nursery.start(interpolate(START, END, { duration: DURATION, transition }).forEach(moveTo));
    }
  });
}

engine.start(function* () {
  for (;;) {
    button.configure({ text: 'Go' });
    yield* event(button, 'clicked');
    button.configure({ text: 'Stop' });
    const stop = yield* moveOnWhen(event(button, 'clicked'), run);
    console.log(stop.finished ? 'Stopped' : 'Arrived', `at ${Math.round(Number(bar.cget('value')))}%`);
  }
});

await engine.run();
