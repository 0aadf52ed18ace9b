// These declarations need Node's types. operation.ts loads them too, but async-gui/i18n does not import that file.
/// <reference types="node" preserve="true" />
/** Something to undo, by `dispose()` or by `using`. */
export interface Handle extends Disposable {
  /** Undoes it. A second call does nothing. */
  dispose(): void;
}

export function handle(undo: () => void): Handle {
  let done = false;
  const dispose = (): void => {
    if (done) return;
    done = true;
    undo();
  };
  return { dispose, [Symbol.dispose]: dispose };
}
