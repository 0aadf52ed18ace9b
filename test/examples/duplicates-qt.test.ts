import { showWindow } from '../../examples/duplicates/qt.js';
import { testDemo } from '../support/duplicates.js';
import { range } from '../support/engine.js';

const STARTS_WITH = 2;

testDemo('qt', async (folder) => {
  const { engine, widgets } = await showWindow(folder);
  return {
    engine,
    status: () => widgets.status.text(),
    groups: () =>
      widgets.table
        .findItems('', STARTS_WITH, 0)
        .map((group) => range(group.childCount(), (i) => group.child(i).text(0))),
  };
});
