import { relative } from 'node:path';
import {
  Channel,
  confirmDialog,
  DedicatedWorker,
  gui,
  nFrames,
  sleep,
  spawn,
  type Stream,
  Task,
  Topic,
} from 'async-gui';
import type { TkEngine, Widget } from 'async-gui/tk';
import { listInto, type Match, search } from './work.js';

const ROWS_A_FRAME = 50;

/** Builds the window. Gives the widgets by name. */
export function showSearch(engine: TkEngine, folder: string): Record<string, Widget> {
  const { root, tcl } = engine;
  root.wm('title', 'Live search');
  const [query, paused] = [tcl.variable(''), tcl.variable(false)];
  const top = root.create('ttk::frame', { padding: 8 }).pack({ fill: 'x' });
  const entry = top
    .create('ttk::entry', { textvariable: query })
    .pack({ side: 'left', fill: 'x', expand: true });
  const pause = top
    .create('ttk::checkbutton', { text: 'Pause', variable: paused })
    .pack({ side: 'left', padx: [8, 0] });
  const status = root
    .create('ttk::label', { text: `Type to search ${folder}`, padding: 8, width: 1 })
    .pack({ side: 'bottom', fill: 'x' });
  const bar = root.create('ttk::progressbar', { maximum: 1 }).pack({ side: 'bottom', fill: 'x' });
  const scrollbar = root.create('ttk::scrollbar').pack({ side: 'right', fill: 'y' });
  const list = root
    .create('listbox', { width: 100, height: 18, yscrollcommand: [scrollbar, 'set'] })
    .pack({ fill: 'both', expand: true });
  scrollbar.configure({ command: [list, 'yview'] });
  tcl.call('focus', entry);

  const lister = new DedicatedWorker();
  let readsLarge: boolean | undefined;
  const mayReadLarge = gui(function* () {
    return (readsLarge ??= yield* confirmDialog('Search files of more than 5 MB too?', {
      title: 'Large files',
    }));
  });

  let matches: Stream<Match> | undefined;
  const applyPause = (): void => (paused.value ? matches?.pause() : matches?.resume());
  paused.onChange(applyPause);

  const onKey = engine.async(
    function* (text: string) {
      const counts = { matches: 0, skipped: 0 };
      const show = (state: string): unknown =>
        status.configure({ text: `${state}: ${counts.matches} matches, ${counts.skipped} files skipped` });
      list.call('delete', 0, 'end');
      bar.configure({ value: 0 });
      show(text ? 'Searching' : 'Ready');
      if (!text) return;
      yield* sleep(100); // the next keystroke may be on its way

      const [paths, skipped] = [new Channel<[string, number]>(), new Topic<string>()];
      yield* spawn(skipped.subscribe().forEach(() => void counts.skipped++));
      yield* spawn(new Task(listInto, folder, paths).with({ executor: lister }));
      const task = new Task(search, text, paths, skipped, mayReadLarge);
      matches = yield* task.with({ onProgress: (value: number) => bar.configure({ value }) }).stream();
      applyPause();
      yield* matches.forEach(function* ({ path, line, text: found }) {
        list.call('insert', 'end', `${relative(folder, path)}:${line}  ${found}`);
        if (++counts.matches % ROWS_A_FRAME !== 0) return;
        show('Searching');
        yield* nFrames(1); // and the producer waits too
      });
      show('Done');
    },
    { overlap: 'restart' },
  );
  query.onChange((text) =>
    onKey(text).catch(
      (error) =>
        (error as Error).name === 'Cancelled' || status.configure({ text: (error as Error).message }),
    ),
  );
  return { entry, pause, list, status, bar };
}
