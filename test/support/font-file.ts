// A TrueType font that no machine has installed. Its one letter, A, is a filled square, which shows in a window's pixels.
const words = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();
const EM = 1000;

function tablesOf(family) {
  const square = Buffer.concat([
    words(1, 0, -200, EM, 800, 3, 0),
    Buffer.from([1, 1, 1, 1]),
    words(0, 0, EM, 0, -200, EM, 0, -EM, 0),
  ]);
  const names = [
    [1, family],
    [2, 'Regular'],
    [4, family],
    [6, family.replace(/\W/g, '')],
  ].map(([id, text]) => [id, Buffer.from(text, 'utf16le').swap16()]);
  const before = (index) => names.slice(0, index).reduce((sum, [, text]) => sum + text.length, 0);
  return {
    // Windows takes no font without this table.
    'OS/2': Buffer.concat([
      words(1, EM, 400, 5, ...Array(18).fill(0), 1, ...Array(8).fill(0)),
      words(0x40, 65, 65, 800, -200, 0, 800, 200, 0, 1, 0, 0),
    ]),
    cmap: words(0, 1, 3, 1, 0, 12, 4, 32, 0, 4, 4, 1, 0, 65, 0xffff, 0, 65, 0xffff, -64, 1, 0, 0),
    glyf: square,
    head: words(
      1,
      0,
      1,
      0,
      0,
      0,
      0x5f0f,
      0x3cf5,
      3,
      EM,
      ...Array(8).fill(0),
      0,
      -200,
      EM,
      800,
      0,
      8,
      2,
      0,
      0,
    ),
    hhea: words(1, 0, 800, -200, 0, EM, 0, 0, EM, 1, ...Array(7).fill(0), 2),
    hmtx: words(EM, 0, EM, 0),
    loca: words(0, 0, square.length / 2),
    maxp: words(1, 0, 2, 4, 1, 0, 0, 2, ...Array(8).fill(0)),
    name: Buffer.concat([
      words(0, names.length, 6 + 12 * names.length),
      ...names.map(([id, text], index) => words(3, 1, 0x409, id, text.length, before(index))),
      ...names.map(([, text]) => text),
    ]),
    post: words(3, ...Array(15).fill(0)),
  };
}

/** `changes` replaces tables. With `inCollection` it is a .ttc file. */
export function squareFont(family, { changes = {}, inCollection = false } = {}) {
  const tables = Object.entries({ ...tablesOf(family), ...changes }).filter(([, table]) => table);
  const start = inCollection
    ? Buffer.concat([Buffer.from('ttcf'), words(1, 0, 0, 1, 0, 16)])
    : Buffer.alloc(0);
  const padded = tables.map(([, table]) => Buffer.concat([table, Buffer.alloc(-table.length & 3)]));
  let end = start.length + 12 + 16 * tables.length;
  const directory = tables.flatMap(([tag, table], index) => {
    const entry = [Buffer.from(tag), words(0, 0, 0, end, 0, table.length)];
    end += padded[index].length;
    return entry;
  });
  return Buffer.concat([start, words(1, 0, tables.length, 128, 3, 16), ...directory, ...padded]);
}
