import { showWindow } from '../../examples/duplicates/wx.js';
import { headingAt, testDemo } from '../support/duplicates.js';
import { range } from '../support/engine.js';

testDemo('wx', (folder) => {
  const { engine, widgets } = showWindow(folder);
  const { table } = widgets;
  function* childrenOf(parent) {
    for (let item = table.GetFirstChild(parent); item.IsOk(); item = table.GetNextSibling(item)) yield item;
  }
  const middleOf = (widget) => [...widget.GetPosition()].map((edge) => edge + 12);
  return {
    engine,
    widgets,
    status: () => widgets.status.GetLabelText(),
    groups: () =>
      [...childrenOf(table.GetRootItem())].map((group) =>
        [...childrenOf(group)].map((item) => table.GetItemText(item)),
      ),
    middleOf,
    headingAt: (column) =>
      headingAt(
        middleOf(table),
        range(column, (before) => table.GetColumnWidth(before)),
      ),
  };
});
