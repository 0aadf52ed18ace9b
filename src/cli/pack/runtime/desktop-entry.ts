const escape = (text: string): string => text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
const quote = (word: string): string => `"${word.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"`;

/** The text of a .desktop file. `field` is a code that the desktop fills in, as the command's last argument. */
export function desktopEntry(name: string, command: string[], icon: string, field = ''): string {
  return `[Desktop Entry]
Type=Application
Name=${name}
Exec=${escape([...command.map(quote), field].join(' ').trimEnd())}
Icon=${escape(icon)}
Terminal=false
StartupWMClass=${name}
`;
}
