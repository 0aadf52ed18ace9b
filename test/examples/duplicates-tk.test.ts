import { showWindow } from '../../examples/duplicates/tk.js';
import { headingAt, testDemo } from '../support/duplicates.js';
import { range } from '../support/engine.js';

testDemo('tk', (folder) => {
  const { engine, widgets } = showWindow(folder);
  const { tcl, root } = engine;
  const children = (item) => tcl.splitList(widgets.table.call('children', item));
  const read = (what, widget) => Number(tcl.call('winfo', what, widget));
  const middleOf = (widget) => ['rootx', 'rooty'].map((axis) => read(axis, widget) - read(axis, root) + 12);
  const widthOf = (column) => Number(widgets.table.call('column', `#${column}`, '-width'));
  return {
    engine,
    widgets,
    status: () => widgets.status.cget('text'),
    groups: () =>
      children('').map((group) => children(group).map((row) => widgets.table.call('item', row, '-text'))),
    middleOf,
    headingAt: (column) => headingAt(middleOf(widgets.table), range(column, widthOf)),
  };
});
