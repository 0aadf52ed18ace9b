import { checkBoolean, checkOptions, isPlainObject } from '../../util/check.js';
import { InvalidArgumentError, InvalidStateError, show } from '../../util/errors.js';
import { type Handle, handle } from '../../util/handle.js';
import type { PythonObject } from '../python/object.js';
import { runningPython } from '../python/python.js';

interface Graphics {
  wrap(widget: object, outer: boolean): [group: PythonObject, undo: () => void];
  render_text(options: object): PythonObject;
}

/** What `transform` gives. Disposing it leaves the widget's canvas as it was. */
export interface Transform extends Handle {
  /** An `InstructionGroup`. What is added to it applies to the widget alone. */
  readonly group: PythonObject;
}

function graphics(user: string): Graphics {
  const python = runningPython('kivy');
  if (python) return python.import('async_gui_node.kivy.graphics');
  throw new InvalidStateError(`${user} needs Kivy's window. Make a KivyEngine first.`);
}

/**
 * Lets a widget be turned, scaled or shifted, until this is disposed. With `useOuterCanvas`, that includes its
 * `canvas.before` and `canvas.after`.
 *
 * ```ts
 * using spin = transform(card);
 * const rotate = Rotate(kw({ origin: card.center }));
 * spin.group.add(rotate);
 * yield* animAttrs(rotate, { angle: 360 });
 * ```
 */
export function transform(widget: object, options: { useOuterCanvas?: boolean } = {}): Transform {
  checkOptions('transform()', options, { useOuterCanvas: checkBoolean });
  const [group, undo] = graphics('transform()').wrap(widget, options.useOuterCanvas ?? false);
  return { group, ...handle(undo) };
}

/**
 * Draws text into a Kivy `Texture`. The options are those of `kivy.core.text.LabelBase`, in camelCase or as Kivy spells
 * them. The text is plain unless `markup` is true.
 *
 * ```ts
 * const texture = createTextureFromText({ text: 'Hello', fontSize: 50, color: [1, 0, 0, 1] });
 * ```
 */
export function createTextureFromText(options: {
  text: string;
  markup?: boolean;
  [option: string]: unknown;
}): PythonObject {
  if (!isPlainObject(options) || typeof options.text !== 'string')
    throw new InvalidArgumentError(
      `createTextureFromText() takes options with a text, but got ${show(options)}.`,
    );
  if (options.markup !== undefined)
    checkBoolean(options.markup, 'The option "markup" of createTextureFromText()');
  return graphics('createTextureFromText()').render_text(options);
}
