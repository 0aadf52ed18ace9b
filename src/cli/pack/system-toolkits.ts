// GTK, Qt, wx and Kivy stay the system's. Running a program takes fewer packages than building its addon does.
interface SystemToolkit {
  readonly title: string;
  readonly apt: string;
  readonly dnf: string;
  readonly pacman: string;
}

const SYSTEM_TOOLKITS: Readonly<Record<string, SystemToolkit>> = {
  gtk: {
    title: 'GTK',
    apt: 'libgirepository-1.0-1 gir1.2-gtk-3.0 gir1.2-gtk-4.0 libharfbuzz-gobject0',
    dnf: 'gobject-introspection gtk3 gtk4',
    pacman: 'gobject-introspection-runtime gtk3 gtk4',
  },
  qt: {
    title: 'Qt 6',
    apt: 'libqt6widgets6 libqt6svgwidgets6 qt6-qpa-plugins',
    dnf: 'qt6-qtbase-gui qt6-qtsvg',
    pacman: 'qt6-base qt6-svg',
  },
  wx: {
    title: 'wxPython',
    apt: 'libpython3-dev python3-wxgtk4.0',
    dnf: 'python3-wxpython4',
    pacman: 'python-wxpython',
  },
  kivy: {
    title: 'Kivy',
    apt: 'libpython3-dev python3-kivy libgl1-mesa-dri fontconfig xclip',
    dnf: 'python3-pip mesa-libGL mesa-dri-drivers fontconfig xclip && pip install --user kivy',
    pacman: 'python-kivy mesa fontconfig xclip',
  },
};

/** For each of these toolkits that does not come along, what to tell the person who runs the program. */
export function systemNeeds(toolkits: readonly string[], program: string): Record<string, string> {
  const needs = Object.entries(SYSTEM_TOOLKITS).filter(([name]) => toolkits.includes(name));
  return Object.fromEntries(
    needs.map(([name, { title, apt, dnf, pacman }]) => [
      name,
      `${program} needs the system's ${title}. To install it:\n` +
        `  Debian, Ubuntu: sudo apt-get install ${apt}\n` +
        `  Fedora: sudo dnf install ${dnf}\n` +
        `  Arch: sudo pacman -S --needed ${pacman}`,
    ]),
  );
}
