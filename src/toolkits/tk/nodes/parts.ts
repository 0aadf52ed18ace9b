// The parts that Tk's widgets draw themselves: rows, cells, tabs and the texts of a canvas.
import type { ViewNode } from '../../../engine/view-node.js';
import { HEADING_AT } from './scripts.js';
import type { View } from './view.js';

type Part = ViewNode<never>;

export function optionsOf(view: View): Part[] {
  const selected = new Set(view.list('curselection').map(Number));
  return view.list('get', 0, 'end').map((text, index) => ({
    role: 'option',
    text,
    selected: selected.has(index),
    get bounds() {
      const box = view.box('bbox', index);
      return box && { ...box, x: view.bounds.x, width: view.bounds.width };
    },
    scrollIntoView: () => void view.call('see', index),
  }));
}

export function tabsOf(view: View): Part[] {
  const current = view.call('select');
  const page = view.children.find(({ path }) => path === current);
  return view.list('tabs').map((path, index) => {
    const state = view.call('tab', index, '-state');
    return {
      role: 'tab',
      text: view.call('tab', index, '-text'),
      selected: path === current,
      disabled: state === 'disabled',
      hidden: state === 'hidden',
      get bounds() {
        return view.scan([view.path, 'identify', 'tab'], index, page?.isMapped ? page.bounds : undefined);
      },
    };
  });
}

export function canvasTextsOf(view: View): Part[] {
  const [left, top] = ['canvasx', 'canvasy'].map((command) => Number(view.call(command, 0)));
  return view
    .list('find', 'all')
    .filter((id) => view.call('type', id) === 'text')
    .map((id) => {
      const [x, y, right, bottom] = view.list('bbox', id).map(Number);
      const bounds =
        x === undefined ? undefined : view.inside(x - left!, y! - top!, right! - x, bottom! - y!);
      return { role: 'text', text: view.call('itemcget', id, '-text'), bounds, hidden: !bounds };
    });
}

/** The columns of a treeview that are shown, each with the name that Tk gives to its place. */
export function columnsOf(view: View): { readonly id: string; readonly place: string }[] {
  const displayed = view.list('cget', '-displaycolumns');
  const ids = displayed[0] === '#all' ? view.list('cget', '-columns') : displayed;
  const columns = ids.map((id, index) => ({ id, place: `#${index + 1}` }));
  return view.list('cget', '-show').includes('tree') ? [{ id: '#0', place: '#0' }, ...columns] : columns;
}

/** With only the tree column, the rows are items of a tree. Otherwise they have cells, and the headings come first. */
export function rowsOf(view: View): Part[] {
  const columns = columnsOf(view);
  const isTree = columns.every(({ id }) => id === '#0');
  const selected = new Set(view.list('selection'));
  const rowsUnder = (parent: string): Part[] =>
    view.list('children', parent).flatMap((item) => {
      const hasRows = view.call('children', item) !== '';
      const expanded = hasRows ? ['1', 'true'].includes(view.call('item', item, '-open')) : undefined;
      const textAt = (id: string): string =>
        id === '#0' ? view.call('item', item, '-text') : view.call('set', item, id);
      const row: Part = {
        role: isTree ? 'treeitem' : 'row',
        text: isTree ? textAt('#0') : undefined,
        selected: selected.has(item),
        expanded,
        get bounds() {
          return view.box('bbox', item);
        },
        scrollIntoView: () => void view.call('see', item),
        items: (isTree ? [] : columns).map(({ id, place }) => ({
          role: 'cell',
          get text() {
            return textAt(id);
          },
          get bounds() {
            return view.box('bbox', item, place);
          },
        })),
      };
      return expanded ? [row, ...rowsUnder(item)] : [row];
    });
  const hasHeadings = !isTree && view.list('cget', '-show').includes('headings');
  return [...(hasHeadings ? [headingsOf(view)] : []), ...rowsUnder('')];
}

/** No heading is higher than this. */
const HEADINGS_HEIGHT = 60;

function headingsOf(view: View): Part {
  const below = view.inside(0, HEADINGS_HEIGHT, view.bounds.width, view.bounds.height);
  return {
    role: 'row',
    items: columnsOf(view).map(({ place }) => ({
      role: 'columnheader',
      text: view.call('heading', place, '-text'),
      get bounds() {
        return view.scan(['apply', HEADING_AT, view.path], place, below);
      },
    })),
  };
}
