import type { EVENT_TYPES } from '../../engine/event-types.js';
import { checkCallback, checkString, isPlainObject } from '../../util/check.js';
import { InvalidArgumentError, InvalidStateError, show } from '../../util/errors.js';
import { type Handle, handle } from '../../util/handle.js';
import { bindingScript, readEvent } from './event.js';
import type { TclCommand } from './handles.js';
import type { Tcl } from './tcl.js';
import { type Callback, expandOptions, Named, type TclValue } from './values.js';
import type {
  AnyOptions,
  GridOptions,
  OptionName,
  PackOptions,
  PlaceOptions,
  WidgetKind,
  WidgetOptions,
  WidgetValue,
} from './widget-options.js';

/** What a `bind` handler gets, and what `event(widget, '<Key>')` gives. A field that this kind of event lacks is `NaN` or an empty string. */
export interface TkEvent {
  /** The widget that the event is for, unless Tcl code made that widget. */
  readonly widget: Widget | undefined;
  /** The pointer, from the widget's left edge. */
  readonly x: number;
  /** The pointer, from the widget's top edge. */
  readonly y: number;
  /** The pointer, from the screen's left edge. */
  readonly rootX: number;
  /** The pointer, from the screen's top edge. */
  readonly rootY: number;
  /** The mouse button, from 1. */
  readonly button: number;
  /** How far the wheel turned. */
  readonly delta: number;
  /** The modifier keys and buttons that were down, as a mask. */
  readonly state: number;
  /** The widget's new width. */
  readonly width: number;
  /** The widget's new height. */
  readonly height: number;
  /** The window system's time, in milliseconds. */
  readonly time: number;
  /** The key's name, such as `Return`. */
  readonly keysym: string;
  /** The text that the key types. */
  readonly char: string;
  /** The `-data` of a virtual event. */
  readonly data: string;
}

/** What a widget needs from the `WidgetTree` that it is in. */
interface Tree {
  readonly tcl: Tcl;
  freshPath(parent: Widget): string;
  add(widget: Widget): void;
  find(path: string): Widget | undefined;
}

/** A Tk widget. `engine.root` is the first, and `create` makes the others. */
export class Widget<Kind extends string = string> extends Named {
  /** For the compiler alone. `<Destroy>` is told ahead of Tk's own event, so it has no `TkEvent`. */
  declare readonly [EVENT_TYPES]: Record<`<${string}>`, TkEvent> & { '<Destroy>': unknown };
  readonly #kind: Kind;
  #alive = true;
  readonly #tree: Tree;
  /** The commands made from functions. Those of an option are under its name, to be freed when it is set again. */
  readonly #callbacks = new Map<string | object, TclCommand[]>();

  /** @internal */
  constructor(tree: Tree, kind: Kind, path: string) {
    super(path);
    this.#kind = kind;
    this.#tree = tree;
  }

  /** The Tk command that made it, such as `ttk::button`. */
  get kind(): Kind {
    return this.#kind;
  }

  /** False once it has been destroyed. */
  get exists(): boolean {
    return this.#alive && !this.#tree.tcl.closed;
  }

  /**
   * Makes a child widget of any Tk or ttk kind.
   *
   * ```ts
   * const button = root.create('ttk::button', { text: 'Scan', command: onScan }).pack({ side: 'left' });
   * ```
   */
  create<K extends WidgetKind | (string & {})>(kind: K, options?: WidgetOptions<K>): Widget<K> {
    checkString(kind, 'The kind of a widget');
    this.#checkExists();
    const child = new Widget(this.#tree, kind, this.#tree.freshPath(this));
    child.#setOptions([kind, child], options ?? {});
    this.#tree.add(child);
    return child;
  }

  /** Sets options. */
  configure(options: WidgetOptions<Kind>): this {
    this.#setOptions([this, 'configure'], options);
    return this;
  }

  /** Reads an option. */
  cget(option: OptionName<Kind>): string {
    return this.call('cget', `-${option}`);
  }

  /**
   * Runs one of the widget's own commands. An object stands for options, and a function for a command that
   * lives as long as the widget.
   *
   * ```ts
   * tree.call('insert', '', 'end', { values: [name, size] });
   * ```
   */
  call(...words: (WidgetValue | AnyOptions)[]): string {
    return this.#run([this, ...words]);
  }

  /** Runs Tk's `wm` command on this window, as in `root.wm('title', 'Scanner')`. */
  wm(command: string, ...words: (WidgetValue | AnyOptions)[]): string {
    return this.#run(['wm', command, this, ...words]);
  }

  /** Lays it out along a side of its parent. */
  pack(options: PackOptions = {}): this {
    return this.#layOut('pack', options);
  }

  /** Lays it out in a cell of its parent. */
  grid(options: GridOptions = {}): this {
    return this.#layOut('grid', options);
  }

  /** Lays it out at a position in its parent. */
  place(options: PlaceOptions): this {
    return this.#layOut('place', options);
  }

  /**
   * Adds a handler for an event such as `<Button-1>`, beside any that it has. A handler that returns `'break'`
   * stops the ones after it.
   */
  bind(sequence: string, handler: (event: TkEvent) => unknown): Handle {
    checkCallback(handler, 'The handler of bind()');
    if (/^\w\w+$/.test(sequence)) {
      throw new InvalidArgumentError(
        `Tk would read "${sequence}" as keys typed in a row. Write an event such as <Button-1>.`,
      );
    }
    this.#checkExists();
    const { tcl } = this.#tree;
    const command = tcl.callback((path, ...words) => handler(readEvent(this.#tree.find(path!), words)));
    const script = bindingScript(command.name);
    this.#owning(command, [command], () => tcl.call('bind', this, sequence, `+${script}`));
    return handle(() => {
      if (!this.#callbacks.delete(command)) return;
      command.dispose();
      if (!this.exists) return;
      const others = tcl
        .call('bind', this, sequence)
        .split('\n')
        .filter((line) => line !== script);
      // An empty first line keeps a script that starts with "+" from being read as an addition.
      tcl.call('bind', this, sequence, others.join('\n').replace(/^\+/, '\n+'));
    });
  }

  /** Destroys it and its children, and frees their callbacks. A second call does nothing. */
  destroy(): void {
    if (this.exists) this.#tree.tcl.call('destroy', this);
  }

  /** @internal */
  belongsTo(tree: Tree): boolean {
    return this.#tree === tree;
  }

  /** @internal */
  markDestroyed(): void {
    this.#alive = false;
  }

  /** @internal */
  freeCallbacks(): void {
    for (const commands of this.#callbacks.values()) disposeAll(commands);
    this.#callbacks.clear();
  }

  #checkExists(): void {
    if (this.#alive || this.#tree.tcl.closed) return; // a closed engine has an error of its own
    throw new InvalidStateError(
      `The ${this.kind} ${this.name} has been destroyed. Check widget.exists, or cancel the job that uses it.`,
    );
  }

  #layOut(manager: string, options: object): this {
    this.#run([manager, 'configure', this, checkedOptions(options)]);
    return this;
  }

  #run(words: unknown[]): string {
    this.#checkExists();
    const made: TclCommand[] = [];
    const plain = expandOptions(words).map((word) => this.#withCommands(word, made));
    return this.#owning(made, made, () => this.#tree.tcl.callWords(plain));
  }

  #setOptions(head: TclValue[], options: unknown): void {
    this.#checkExists();
    const given = Object.entries(checkedOptions(options)).filter(([, value]) => value !== undefined);
    const made = given.map((): TclCommand[] => []);
    const words = given.flatMap(([name, value], i) => [`-${name}`, this.#withCommands(value, made[i]!)]);
    try {
      this.#tree.tcl.callWords([...head, ...words]);
    } catch (error) {
      disposeAll(made.flat());
      throw error;
    }
    given.forEach(([name], i) => {
      disposeAll(this.#callbacks.get(name) ?? []);
      if (made[i]!.length > 0) this.#callbacks.set(name, made[i]!);
      else this.#callbacks.delete(name);
    });
  }

  /** Keeps the commands with the widget if `use` succeeds, and frees them if not. */
  #owning(key: object, commands: TclCommand[], use: () => string): string {
    try {
      const result = use();
      if (commands.length > 0) this.#callbacks.set(key, commands);
      return result;
    } catch (error) {
      disposeAll(commands);
      throw error;
    }
  }

  /** Turns each function in the value into a command. Whatever else is wrong with it, `tcl.call` says. */
  #withCommands(value: unknown, made: TclCommand[]): TclValue {
    if (Array.isArray(value)) return value.map((item) => this.#withCommands(item, made));
    if (typeof value !== 'function') return value as TclValue;
    made.push(this.#tree.tcl.callback(value as Callback));
    return made.at(-1)!;
  }
}

function disposeAll(commands: readonly TclCommand[]): void {
  for (const command of commands) command.dispose();
}

function checkedOptions(options: unknown): Record<string, unknown> {
  if (isPlainObject(options)) return options;
  throw new InvalidArgumentError(`A widget's options must be a plain object, but they are ${show(options)}.`);
}
