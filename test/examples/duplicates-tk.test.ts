import { showWindow } from '../../examples/duplicates/tk.js';
import { testDemo } from '../support/duplicates.js';

testDemo('tk', (folder) => {
  const { engine, widgets } = showWindow(folder);
  const { tcl } = engine;
  const children = (item) => tcl.splitList(widgets.table.call('children', item));
  return {
    engine,
    status: () => widgets.status.cget('text'),
    groups: () =>
      children('').map((group) => children(group).map((row) => widgets.table.call('item', row, '-text'))),
  };
});
