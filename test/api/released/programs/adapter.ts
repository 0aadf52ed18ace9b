import { EventEmitter } from 'node:events';
import { Engine, event, type Operation, Runner, type Toolkit } from 'async-gui';
import { conformanceChecks, type Harness } from 'async-gui/testing';
import { is } from './is.js';

class ToyEngine extends Engine<(() => void)[]> {
  override mainApp: (() => void)[] = [];
  runners = 0;
  override readonly toolkit: Toolkit<EventEmitter> = {
    isWidget: (value) => value instanceof EventEmitter,
    listen(widget, name, listener) {
      widget.on(name, listener);
      return () => widget.off(name, listener);
    },
  };

  post(callback: () => void): void {
    this.mainApp.push(callback);
    this.wake();
  }

  override updateGui(): void {
    for (const callback of this.mainApp.splice(0)) {
      try {
        callback();
      } catch (error) {
        this.report(error);
      }
    }
  }

  override createRunner(gen: Operation<unknown>): Runner {
    this.runners++;
    return new Runner(this, gen);
  }

  protected override closeGui(): void {
    this.mainApp.length = 0;
  }
}

const engine = new ToyEngine();
const button = new EventEmitter();
const clicked = engine.start(event<string>(button, 'clicked'));
engine.post(() => button.emit('clicked', 'left'));
is<string>('left')(await clicked);
is<number>(1)(engine.runners);
await engine.close();

const harness: Harness<ToyEngine> = { createEngine: (options) => new ToyEngine(options) };
for (const check of conformanceChecks(harness, { timeout: 30_000 })) await check.run();
console.log('done');
