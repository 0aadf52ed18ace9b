import { showWindow } from '../../examples/duplicates/wx.js';
import { testDemo } from '../support/duplicates.js';

testDemo('wx', (folder) => {
  const { engine, widgets } = showWindow(folder);
  const { table } = widgets;
  function* childrenOf(parent) {
    for (let item = table.GetFirstChild(parent); item.IsOk(); item = table.GetNextSibling(item)) yield item;
  }
  return {
    engine,
    status: () => widgets.status.GetLabelText(),
    groups: () =>
      [...childrenOf(table.GetRootItem())].map((group) =>
        [...childrenOf(group)].map((item) => table.GetItemText(item)),
      ),
  };
});
