import type { Environment } from '../../core/runtime/environment.js';
import { callSoon } from '../../core/runtime/event-sources.js';
import { checkWidget, type Toolkit, toolkitOf } from '../../engine/toolkit.js';
import { askingUser } from '../../tasks/executors/task-exchange.js';
import { getOrAdd } from '../../util/get-or-add.js';
import { whileAlive } from '../while-alive.js';

/** A dialog that wants to be shown. */
export interface QueuedDialog {
  /** False for a progress dialog. That steps aside for questions, since its own work may be asking one. */
  readonly isQuestion: boolean;
  readonly parent: object | undefined;
  /** Shows it, and gives the function that closes it. */
  open(): () => void;
  /** Gets what `open` throws, and `Cancelled` if the parent is destroyed. */
  readonly fail: (error: unknown) => void;
}

/** Dialogs are modal, so each toolkit shows one at a time, in the order in which they came. */
class DialogQueue {
  readonly #dialogs = new Set<QueuedDialog>();
  #shown: { readonly dialog: QueuedDialog; close?: () => void } | undefined;

  add(dialog: QueuedDialog, environment: Environment): () => void {
    this.#dialogs.add(dialog);
    if (dialog.isQuestion) askingUser.add(environment);
    if (this.#next === dialog) this.#showNext();
    return () => {
      this.#dialogs.delete(dialog);
      if (!this.#next?.isQuestion) askingUser.delete(environment);
      // Later, since the next one's job may be about to be cancelled as well.
      if (this.#next) callSoon(() => this.#showNext());
      if (this.#shown?.dialog === dialog) this.#close();
    };
  }

  get #next(): QueuedDialog | undefined {
    for (const dialog of this.#dialogs) if (dialog.isQuestion) return dialog;
    return this.#dialogs.values().next().value;
  }

  #showNext(): void {
    const dialog = this.#next;
    if (!dialog || dialog === this.#shown?.dialog) return;
    this.#close();
    const shown = (this.#shown = { dialog });
    try {
      const close = dialog.open();
      // It may have been answered or cancelled while it opened.
      if (this.#shown === shown) this.#shown.close = close;
      else close();
    } catch (error) {
      dialog.fail(error);
    }
  }

  #close(): void {
    const close = this.#shown?.close;
    this.#shown = undefined;
    close?.();
  }
}

const queues = new WeakMap<Toolkit, DialogQueue>();

/** Opens the dialog when its turn comes. Gives the function that closes it, or takes it out of the queue. */
export function queueDialog(environment: Environment, dialog: QueuedDialog): () => void {
  const toolkit = toolkitOf(environment);
  const add = (): (() => void) => getOrAdd(queues, toolkit, () => new DialogQueue()).add(dialog, environment);
  if (dialog.parent === undefined) return add();
  checkWidget(toolkit, dialog.parent, 'The option "parent"');
  return whileAlive(toolkit, dialog.parent, dialog.fail, add);
}
