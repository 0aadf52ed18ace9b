import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { performance } from 'node:perf_hooks';
import { crc32, deflateSync } from 'node:zlib';
import type { Bounds } from '../../engine/geometry.js';
import { NotSupportedError } from '../../engine/errors.js';
import { checkOptions, checkString, checkTime } from '../../util/check.js';
import { NOT_ON_SCREEN } from './aim.js';
import type { Element } from './element.js';
import { enclose, intersect } from './layout.js';
import { NotYet, type Session } from './session.js';

/** The options of `screenshot`. */
export interface ScreenshotOptions {
  /** The file to write the PNG to. Its folder is made if need be. */
  path?: string;
  /** How long to wait for the window, in real milliseconds. */
  timeout?: number;
}

/** Toolkits draw a few frames after a change. A picture is taken when it has been the same for this long. */
const STILL_MS = 100;
/** A window that never stands still, as with a spinner, is taken as it is after this long. */
const PATIENCE_MS = 1000;
const [PNG_SIGNATURE, RGBA] = [Buffer.from('89504e470d0a1a0a', 'hex'), 6];

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function encodePng({ width, height }: Bounds, rows: Buffer): Buffer {
  const header = Buffer.of(0, 0, 0, 0, 0, 0, 0, 0, 8, RGBA, 0, 0, 0);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    PNG_SIGNATURE,
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.of()),
  ]);
}

/** The rows of a PNG, each of which starts with a byte for its filter. What no window covers is transparent. */
function paint({ desktop }: Session, windows: ReadonlyMap<number, Bounds>, area: Bounds): Buffer {
  const stride = 1 + 4 * area.width;
  const rows = Buffer.alloc(stride * area.height);
  for (const [window, bounds] of windows) {
    const part = intersect(bounds, area);
    const pixels = part.width > 0 && part.height > 0 ? desktop.capture(window, part) : undefined;
    for (let y = 0, from = 0; pixels && y < part.height; y++) {
      let to = (part.y - area.y + y) * stride + 1 + 4 * (part.x - area.x);
      for (let x = 0; x < part.width; x++, from += 4) {
        rows[to++] = pixels[from + 2]!;
        rows[to++] = pixels[from + 1]!;
        rows[to++] = pixels[from]!;
        rows[to++] = 255;
      }
    }
  }
  return rows;
}

/** Takes a picture of the program's windows, or of the part of them that `areaIn` gives. */
export async function screenshot(
  session: Session,
  what: string,
  options: ScreenshotOptions,
  areaIn?: (windows: Element[]) => Bounds | NotYet,
): Promise<Buffer> {
  checkOptions('screenshot()', options, { path: checkString, timeout: checkTime });
  await session.begin();
  let last: { readonly rows: Buffer; readonly since: number } | undefined;
  let first: number | undefined;
  const png = await session.until(what, options.timeout, (windows) => {
    if (windows.length === 0) return new NotYet('there is no window');
    const hosts = windows.flatMap((window) => window.family).filter((one) => one.host === one);
    if (hosts.length === 0)
      throw new NotSupportedError(`${what} needs a window on a screen, and this engine has none.`);
    const shown = new Map<number, Bounds>();
    for (const topLevel of hosts.flatMap((host) => session.topLevelOf(host) ?? [])) {
      const bounds = session.desktop.boundsOf(topLevel);
      if (bounds) shown.set(topLevel, bounds);
    }
    if (shown.size === 0) return new NotYet(NOT_ON_SCREEN);
    const wanted = areaIn?.(windows) ?? enclose([...shown.values()]);
    if (wanted instanceof NotYet) return wanted;
    const area = intersect(wanted, session.desktop.screen);
    if (area.width < 1 || area.height < 1) return new NotYet('it is off the screen');
    const [rows, now] = [paint(session, shown, area), performance.now()];
    if (!last?.rows.equals(rows)) last = { rows, since: now };
    first ??= now;
    const isStill = now - last.since >= STILL_MS || now - first >= PATIENCE_MS;
    return isStill ? encodePng(area, rows) : new NotYet('it is still being drawn', true);
  });
  if (options.path !== undefined) {
    mkdirSync(dirname(options.path), { recursive: true });
    writeFileSync(options.path, png);
  }
  return png;
}
