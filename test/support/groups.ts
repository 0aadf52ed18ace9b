// Which test files run when. A file that is not named here runs side by side with others, before any addon is built.

/** These use GTK or Qt, in some of their tests at least. */
export const NEED_ADDONS = [
  'test/api/released.test.ts',
  'test/cli/{cli,init,pack-toolkits}.test.ts',
  'test/docs.test.ts',
  'test/driver/{gtk3,gtk4,qt}.test.ts',
  'test/examples/{duplicates,pages,portable-gtk?,portable-qt}.test.ts',
  'test/package/install.test.ts',
  'test/toolkits/{desktops,gtk,qt}/*.test.ts',
  'test/toolkits/shared-process.test.ts',
];

/**
 * No other file runs beside these. Two measure how busy a thread or the cores are. The demo fills every core itself,
 * and its workers, which have a low priority, must stop within its engine's grace period.
 */
export const NEED_THE_CORES = [
  'test/debug/stalls.test.ts',
  'test/tasks/pool.test.ts',
  'test/examples/duplicates-{tk,wx,kivy}.test.ts',
];

export const NEED_ADDONS_AND_THE_CORES = ['test/examples/duplicates-{gtk3,gtk4,qt}.test.ts'];

/** These run under Wine. */
export const NEED_WINDOWS = ['test/toolkits/windows/**'];

/** These take longest, so they start first. Otherwise one of them would be left to run by itself at the end. */
export const LONGEST = [
  /package\/install/,
  /toolkits\/(?:gtk\/|qt\/|\w+\/conformance)/,
  /cli\/(?:cli|pack)\.test/,
  /(?:docs|tutorial|desktops|shared-process)\.test/,
  /examples\/(?:duplicates|recipes)\.test/,
  /tasks\/(?:same-function|large-values|broken-transport|endless-waits|faults)/,
];
