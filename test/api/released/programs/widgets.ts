import assert from 'node:assert/strict';
import { animAttrs, confirmDialog, event, type Job, propertyChange, sleep, syncAttr } from 'async-gui';
import { childrenOf, draggable, reorderable } from 'async-gui/drag';
import { HeadlessEngine } from 'async-gui/headless';
import { Localizer, mappingTranslator } from 'async-gui/i18n';
import { is } from './is.js';

const engine = new HeadlessEngine({ clock: 'manual', tasks: 'inline' });
const window = engine.createWidget({ width: 200, height: 100, direction: 'row' });
const [left, right] = [0, 1].map(() =>
  engine.createWidget({ width: 100, height: 100, direction: 'column' }, window),
);
const card = engine.createWidget({ width: 100, height: 30, text: '', opacity: 1 }, left);

const onDelete = engine.async(
  function* (name: string) {
    yield* event(card, 'clicked');
    if (!(yield* confirmDialog(`Delete ${name}?`))) return 0;
    yield* animAttrs(card, { opacity: 0 }, { duration: 100, transition: 'outQuad' });
    return name.length;
  },
  { overlap: 'restart', owner: card },
);
const [replaced, job]: Job<number>[] = [onDelete('old'), onDelete('card')];
card.emit('clicked');
assert.equal(engine.openDialog?.text, 'Delete card?');
engine.answer(true);
engine.advance(200);
assert.deepEqual([replaced.cancelled, job.result, card.opacity], [true, 4, 0]);

class Page {
  @engine.async *load() {
    yield* sleep(10);
    card.text = 'loaded';
  }
}
const changed = engine.start(propertyChange<string>(card, 'text'));
new Page().load();
engine.advance(10);
is<string>('loaded')(changed.result);

const copy = { text: '' };
const sync = syncAttr([card, 'text'], [copy, 'text']);
const translatorFactory = mappingTranslator({ Card: { en: 'Card', fr: 'Carte' } });
const localizer = new Localizer({ lang: 'en', translatorFactory, fontPicker: () => undefined });
localizer.bind(card, 'text', 'Card');
localizer.lang = 'fr';
assert.deepEqual([card.text, copy.text], ['Carte', 'Carte']);
sync.dispose();

for (const column of [left, right]) reorderable(column);
draggable(card, { onDragStart: (drag) => is<string>('Carte')(drag.widget.text) });
engine.createPointer(window).press([50, 15]).moveTo([100, 15]).moveTo([150, 15]).release();
engine.advance(1000);
assert.deepEqual(childrenOf(right), [card]);

await engine.close();
console.log('done');
