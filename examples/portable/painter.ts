// A painter. Each stroke is a job that follows one pointer until it comes up. It knows no toolkit.
import { events, type Operation, type Pointer, pointerDown, restOfPointerEvents, spawn } from 'async-gui';
import type { Point, Ui } from './ui.js';

export interface Painter {
  readonly canvas: object;
  readonly clear: object;
  readonly strokes: Point[][];
}

export function buildPainter(ui: Ui): Painter {
  const { engine, names } = ui;
  const [clear, canvas] = [ui.button(ui.page), ui.canvas(ui.page)];
  const strokes: Point[][] = [];
  engine.toolkit.setProperty!(ui.window, names.title, 'Painter');
  engine.toolkit.setProperty!(clear, names.text, 'Clear');

  function* stroke(pointer: Pointer): Operation<void> {
    const points: Point[] = [{ x: pointer.x, y: pointer.y }];
    yield* restOfPointerEvents(canvas.widget, pointer).forEach(({ x, y }) => {
      canvas.line(points.at(-1)!, { x, y });
      points.push({ x, y });
    });
    strokes.push(points);
  }

  engine.start(function* () {
    for (;;)
      yield* spawn(stroke(yield* pointerDown(canvas.widget, { filter: ({ button }) => button === 1 })));
  });
  engine.start(() =>
    events(clear, 'clicked').forEach(() => {
      canvas.clear();
      strokes.length = 0;
    }),
  );
  ui.show();
  return { canvas: canvas.widget, clear, strokes };
}
