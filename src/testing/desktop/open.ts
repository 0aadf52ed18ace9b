import { NoDisplayError } from '../../engine/errors.js';
import { getOrAdd } from '../../util/get-or-add.js';
import type { Desktop } from './desktop.js';
import { Win32Desktop } from './win32.js';
import { X11Desktop } from './x11.js';

const desktops = new Map<string, Desktop>();

/** The desktop of this process. Its connection stays open until the process ends. */
export function openDesktop(display: string | undefined = process.env.DISPLAY): Desktop {
  if (process.platform === 'win32') return getOrAdd(desktops, '', () => new Win32Desktop());
  if (!display) throw new NoDisplayError('The driver has no display. Call virtualDisplay() first.');
  return getOrAdd(desktops, display, () => new X11Desktop(display));
}
