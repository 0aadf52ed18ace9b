import type { Engine } from 'async-gui';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Canvas {
  readonly widget: object;
  line(from: Point, to: Point): void;
  clear(): void;
}

/** All that differs between toolkits: how widgets are made. Each is added at the end of its parent. */
export interface Ui {
  readonly engine: Engine;
  readonly window: object;
  /** The column that fills the window. */
  readonly page: object;
  /** The properties that hold the text of a label or button, and the title of the window. */
  readonly names: { readonly text: string; readonly title: string };
  /** One that `grows` takes a share of the room that is left. */
  box(parent: object, direction: 'row' | 'column', grows: boolean): object;
  label(parent: object): object;
  button(parent: object): object;
  canvas(parent: object): Canvas;
  show(): void;
}

export const [WIDTH, HEIGHT] = [600, 340];
