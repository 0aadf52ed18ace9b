import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { type Bounds, contains } from '../engine/geometry.js';
import { hook, type Toolkit } from '../engine/toolkit.js';
import { childrenOf, draggable, type DraggableOptions, reorderable } from '../widgets/drag/index.js';
import { event } from '../widgets/event.js';
import type { Bench, CheckDefinition, TestBoard } from './harness.js';

export type Point = [x: number, y: number];

/** A board that is on the screen, and what the checks do with it. */
export class Table {
  readonly toolkit: Required<Toolkit>;
  readonly board: TestBoard;
  readonly #bench: Bench;

  constructor(bench: Bench) {
    this.#bench = bench;
    this.toolkit = bench.engine.toolkit as Required<Toolkit>;
    this.board = bench.harness.openBoard(bench.engine);
  }

  /** Toolkits lay out a moment after a change. */
  async until(what: string, holds: () => unknown): Promise<void> {
    const waiting = new AbortController();
    const poll = async (): Promise<void> => {
      while (!waiting.signal.aborted && !holds()) await setTimeout(10);
    };
    await this.#bench.within(what, poll()).finally(() => waiting.abort());
  }

  boundsOf(widget: object): Bounds {
    return hook(this.toolkit, 'boundsOf', 'The suite')(widget) ?? { x: NaN, y: NaN, width: 0, height: 0 };
  }

  /** A point of a widget, by shares of its size. */
  at(widget: object, down = 0.5): Point {
    const { x, y, width, height } = this.boundsOf(widget);
    return [Math.round(x + width / 2), Math.round(y + height * down)];
  }

  /** Which cards each column has, once they are shown in that order. */
  async expectOrder(...expected: number[][]): Promise<void> {
    const { columns, cards } = this.board;
    assert.deepEqual(
      columns.map((column) => childrenOf(column).map((card) => cards.indexOf(card))),
      expected,
    );
    await this.untilShown(columns.map((column) => childrenOf(column)));
  }

  /** Waits until each column shows these cards. */
  async untilShown(cards: readonly (readonly object[])[]): Promise<void> {
    const { columns } = this.board;
    const isLaidOut = (column: object, index: number): boolean => {
      let top = this.boundsOf(column).y;
      return cards[index]!.every((card) => {
        const { y, height } = this.boundsOf(card);
        const follows = y >= top && y < top + height && contains(this.boundsOf(column), ...this.at(card));
        top = y + height;
        return follows;
      });
    };
    await this.until('the cards are shown in their columns, in order', () => columns.every(isLaidOut));
  }

  async click(widget: object): Promise<void> {
    await this.board.press(...this.at(widget));
    await this.board.release();
  }

  /** Makes everything draggable. Gives what happens, and the clicks that the first card gets. */
  enableDragging(options: DraggableOptions = {}): string[] {
    const log: string[] = [];
    const [onDragStart, onDragEnd] = ['start', 'end'].map((name) => () => log.push(name));
    for (const column of this.board.columns) reorderable(column);
    for (const card of this.board.cards)
      draggable(card, { dragTimeout: Infinity, onDragStart, onDragEnd, ...options });
    this.toolkit.listen(
      this.board.cards[0]!,
      this.#bench.harness.clickEvent,
      () => (log.push('click'), false),
    );
    return log;
  }

  /** Clicks another card and then the first, whose clicks are in the log. One that was left pressed would take both. */
  async expectOneClick(log: string[]): Promise<void> {
    const { engine, harness, within } = this.#bench;
    const [first, second] = this.board.cards;
    const other = engine.start(event(second!, harness.clickEvent));
    await this.click(second!);
    await within('a click on another card arrives', other);
    await this.click(first!);
    await this.until('the click arrives', () => log.includes('click'));
    assert.deepEqual(
      log.filter((entry) => entry !== 'press'),
      ['click'],
    );
  }

  /** Presses a card and moves, and waits until the card has followed. */
  async carry(card: object, to: Point): Promise<void> {
    await this.board.press(...this.at(card));
    await this.board.moveTo(...to);
    await this.until('the card follows the pointer', () =>
      this.at(card).every((value, axis) => Math.abs(value - to[axis]!) < 2),
    );
  }
}

export function boardCheck(
  name: string,
  hooks: readonly (keyof Toolkit)[],
  run: (table: Table, board: TestBoard, bench: Bench) => Promise<void>,
): CheckDefinition {
  return {
    name,
    needs: ['openBoard', 'clickEvent'],
    hooks,
    async run(bench) {
      const table = new Table(bench);
      void bench.engine.run();
      if (bench.engine.toolkit.boundsOf) await table.untilShown([table.board.cards, []]);
      await run(table, table.board, bench);
    },
  };
}
