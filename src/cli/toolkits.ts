import { buildNodeGtk, buildNodeGui, type Recipe } from './recipes.js';

/** What `setup` and `doctor` know about one toolkit. */
export interface ToolkitInfo {
  /** Each variant by its title, with the expression that makes its engine from the entry point's exports. */
  readonly variants: Readonly<Record<string, string>>;
  /** Debian packages. */
  readonly system: readonly string[];
  /** Its npm package, at the version that the engine is tested with, and how to build that. */
  readonly addon?: { readonly name: string; readonly version: string; readonly recipe: Recipe };
}

const COMPILER = ['g++', 'make', 'pkg-config'];
/** The one name that brings the shared library of the system's Python, whatever its version. */
const PYTHON = ['libpython3-dev'];

export const TOOLKITS: Readonly<Record<string, ToolkitInfo>> = {
  tk: { variants: { Tk: 'TkEngine()' }, system: ['tk8.6'] },
  gtk: {
    variants: { 'GTK 3': 'GtkEngine({ version: 3 })', 'GTK 4': 'GtkEngine({ version: 4 })' },
    system: [
      ...COMPILER,
      'python3',
      'libgirepository1.0-dev',
      'libcairo2-dev',
      'gir1.2-gtk-3.0',
      'gir1.2-gtk-4.0',
      'libharfbuzz-gobject0',
    ],
    addon: { name: 'node-gtk', version: '4.1.1', recipe: buildNodeGtk },
  },
  qt: {
    variants: { Qt: 'QtEngine()' },
    system: [
      ...COMPILER,
      'cmake',
      'ninja-build',
      'qt6-base-dev',
      'qt6-svg-dev',
      'qt6-qpa-plugins',
      'libgl-dev',
    ],
    addon: { name: '@nodegui/nodegui', version: '0.74.2', recipe: buildNodeGui },
  },
  wx: { variants: { wx: 'WxEngine()' }, system: [...PYTHON, 'python3-wxgtk4.0'] },
  kivy: {
    variants: { Kivy: 'KivyEngine()' },
    system: [...PYTHON, 'python3-kivy', 'libgl1-mesa-dri', 'fontconfig', 'xclip'],
  },
};
