import type { ViewNode } from '../../engine/view-node.js';

/** A `ViewNode` as Python or C++ gives it. They have no getters, so the parts that are costly to list are functions. */
export type NodeRecord<Given> = Omit<ViewNode, 'widget' | 'children' | 'items'> & {
  readonly widget?: Given;
  readonly children?: () => NodeRecord<Given>[];
  readonly items?: () => NodeRecord<Given>[];
};

/** The node has only the members that the record has. `toWidget` turns what the record has for a widget into one. */
export function nodeOf<Given, Widget extends object>(
  record: NodeRecord<Given>,
  toWidget: (given: Given) => Widget | undefined,
): ViewNode<Widget> {
  const { widget, children, items, ...node } = record;
  const define = (name: string, get: () => unknown): unknown =>
    Object.defineProperty(node, name, { get, configurable: true });
  if (widget !== undefined) define('widget', () => toWidget(widget));
  if (children) define('children', () => children().map((child) => nodeOf(child, toWidget)));
  if (items) define('items', () => items().map((item) => nodeOf(item, toWidget)));
  return node;
}
