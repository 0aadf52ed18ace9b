import type { Bounds } from '../../engine/geometry.js';
import type { Role, ViewNode } from '../../engine/view-node.js';
import { inReadingOrder, neighbourOf } from './layout.js';
import { ROLES } from './roles.js';

/** Collapses white space, as a reader does. */
export function normalize(text: string): string {
  return text.replaceAll(/\s+/g, ' ').trim();
}

/** A node in its place in the tree, with what follows from that place. It serves for one look at the windows. */
export class Element {
  readonly node: ViewNode;
  readonly parent: Element | undefined;
  readonly role: Role;
  readonly isHidden: boolean;
  #bounds: [Bounds | undefined] | undefined;
  #stack: Element[] | undefined;
  #children: Element[] | undefined;
  #items: Element[] | undefined;
  #linkedLabels: Set<string | undefined> | undefined;

  constructor(node: ViewNode, parent?: Element) {
    this.node = node;
    this.parent = parent;
    this.role = node.role;
    this.isHidden = Boolean(parent?.isHidden || node.hidden);
  }

  get bounds(): Bounds | undefined {
    return (this.#bounds ??= [this.isHidden ? undefined : this.node.bounds])[0];
  }

  get isDisabled(): boolean {
    return Boolean(this.node.disabled || this.parent?.isDisabled);
  }

  /** It and all that it is in, from the inside out. */
  get ancestry(): Element[] {
    return [this, ...(this.parent?.ancestry ?? [])];
  }

  /** It and all the widgets in it that are shown. */
  get family(): Element[] {
    return [this, ...this.descendants(false)];
  }

  get root(): Element {
    return this.parent?.root ?? this;
  }

  /** It or the nearest around it that has a native window. */
  get host(): Element | undefined {
    return this.node.nativeWindow === undefined ? this.parent?.host : this;
  }

  /** Its children, from the lowest to the highest. */
  get stack(): Element[] {
    return (this.#stack ??= (this.node.children ?? []).map((child) => new Element(child, this)));
  }

  /** Its children, in the order in which a user reads them. */
  get children(): Element[] {
    if (this.#children) return this.#children;
    const shown = this.stack.filter((child) => child.#hasContent);
    const isLaidOut = !['list', 'menu'].includes(ROLES[this.role]) && shown.every((child) => child.#isPlaced);
    if (!isLaidOut) return (this.#children = this.stack);
    return (this.#children = [...new Set([...inReadingOrder(shown), ...this.stack])]);
  }

  /** Its children, and then its items. */
  get parts(): Element[] {
    return [
      ...this.children,
      ...(this.#items ??= (this.node.items ?? []).map((item) => new Element(item, this))),
    ];
  }

  /** The text that it shows itself. A text area that cannot be edited, such as a log, counts as text. */
  get ownText(): string | undefined {
    const { node, role } = this;
    if (role === 'window' || role === 'dialog') return undefined;
    return role === 'textbox' && node.multiline && node.readOnly ? node.value : node.text;
  }

  /** All the text in it. */
  get textContent(): string {
    const { node, role } = this;
    if (ROLES[role] === 'field') return node.password ? '' : (node.value ?? '');
    const own = this.ownText;
    if (own && ROLES[role] === 'control') return own;
    const parts = this.parts.filter((part) => part.isHidden === this.isHidden);
    return [own, ...parts.map((part) => part.textContent)].filter(Boolean).join(' ');
  }

  /** What `getByRole` knows it by. */
  get name(): string {
    const kind = ROLES[this.role];
    const shows = (): string | undefined =>
      kind === 'control' || kind === 'item' ? this.textContent : this.node.text;
    return normalize(this.node.label || shows() || this.label || '');
  }

  /** The label that the toolkit links to it, or else the one just before it. A check box is its own label. */
  get label(): string | undefined {
    const { node, role } = this;
    if (node.label) return node.label;
    if (!this.#takesLabel) return ['checkbox', 'radio', 'switch'].includes(role) ? node.text : undefined;
    const text = this.#labelBefore()?.node.text;
    const { root } = this;
    root.#linkedLabels ??= new Set(root.descendants(false).map((one) => one.node.label));
    return root.#linkedLabels.has(text) ? undefined : text;
  }

  /** All that is in it, in reading order. */
  descendants(withItems: boolean, withHidden = false): Element[] {
    const found: Element[] = [];
    const visit = (element: Element): void => {
      for (const part of withItems ? element.parts : element.children) {
        if (part.isHidden && !withHidden) continue;
        found.push(part);
        visit(part);
      }
    };
    visit(this);
    return found;
  }

  get #takesLabel(): boolean {
    const isBox = ['checkbox', 'radio', 'switch'].includes(this.role) && !this.node.text;
    return isBox || ['field', 'list'].includes(ROLES[this.role]);
  }

  get #hasContent(): boolean {
    return !this.isHidden && (this.role !== 'generic' || this.stack.some((child) => child.#hasContent));
  }

  /** Whether its bounds can be compared with those of its siblings. */
  get #isPlaced(): boolean {
    return this.bounds !== undefined && this.node.nativeWindow === undefined;
  }

  /** A container with one thing in it stands for that thing. */
  get #content(): Element {
    const shown = this.role === 'generic' ? this.stack.filter((child) => child.#hasContent) : [];
    return shown.length === 1 ? shown[0]!.#content : this;
  }

  /** The label to its left, or else the one above it, unless that belongs to a field on its own line. */
  #labelBefore(): Element | undefined {
    const { parent } = this;
    // No label reaches into the page of a tab.
    if (!parent || parent.stack.some(({ role }) => role === 'tablist')) return undefined;
    const asLabel = (element: Element | undefined): Element | undefined =>
      element && element.#content.role === 'text' ? element.#content : undefined;
    const placed = parent.children.filter((child) => child.#hasContent && child.#isPlaced);
    // What is hidden has no place, so there the toolkit's order has to do.
    const order = this.#isPlaced ? placed : parent.stack;
    const previous = order[order.indexOf(this) - 1];
    if (!previous) return parent.role === 'generic' ? parent.#labelBefore() : undefined;
    if (!this.#isPlaced) return asLabel(previous);
    const left = neighbourOf(this, placed, 'left');
    if (asLabel(left)) return asLabel(left);
    const above = neighbourOf(this, placed, 'above') ?? (left ? undefined : previous);
    if (!asLabel(above)) return undefined;
    const isTaken = placed.some(
      (other) => other.#content.#takesLabel && neighbourOf(other, placed, 'left') === above,
    );
    return isTaken ? undefined : asLabel(above);
  }
}
