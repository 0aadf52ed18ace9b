// Some addons, such as sharp, bring a GLib of their own. GTK's has to be loaded for the whole process to see, and the
// system's linker then gives the addon that one's functions, while the addon's libraries go on with theirs. Objects leak,
// and GLib complains of each. Loading the addon with RTLD_DEEPBIND would part the two, but it would also cut the addon
// off from Node's `environ` and `std::cerr`. So the program is told to use a process.
import { basename } from 'node:path';
import { addonListeners } from '../../tasks/common/worker-identity.js';
import { warnOnce } from '../../util/warn.js';
import { loadKoffi, type Pointer } from './ffi.js';

const [RTLD_LAZY, RTLD_NOLOAD] = [1, 4];
const SYMBOL = 'g_object_ref';

/** From now on, warns of each addon in a worker thread whose GLib is not the toolkit's. */
export function warnOfSecondGlib(): void {
  // Other systems bind each library to the libraries that it was linked with.
  if (process.platform === 'linux') addonListeners.add(checkAddon);
}

function checkAddon(path: string): void {
  const libc = loadKoffi().load(null);
  const dlopen = libc.func('void *dlopen(const char *, int)') as (
    path: string,
    flags: number,
  ) => Pointer | null;
  const dlsym = libc.func('void *dlsym(void *, const char *)') as (
    of: Pointer | null,
    name: string,
  ) => Pointer | null;
  const addon = dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
  const [own, shared] = [addon && dlsym(addon, SYMBOL), dlsym(null, SYMBOL)];
  if (addon) libc.func('int dlclose(void *)')(addon);
  if (!own || !shared || own === shared) return;
  warnOnce(
    'ASYNC_GUI_SECOND_GLIB',
    `A task has loaded ${basename(path)}, which has a GLib of its own. In one process with GTK's, that leaks memory, prints ` +
      'critical messages and may crash. Run the task as a ProcessTask.',
  );
}
