import { showWindow } from '../../examples/duplicates/gtk.js';
import { testDemo } from './duplicates.js';

export function testGtkDemo(version) {
  testDemo(`gtk${version}`, async (folder) => {
    const { engine, widgets } = await showWindow(folder, version);
    const store = widgets.table.getModel();
    const children = (parent) =>
      Array.from({ length: store.iterNChildren(parent) }, (_, i) => store.iterNthChild(parent, i)[1]);
    return {
      engine,
      status: () => widgets.status.getText(),
      groups: () =>
        children(null).map((group) => children(group).map((row) => store.getValue(row, 0).getString())),
    };
  });
}
