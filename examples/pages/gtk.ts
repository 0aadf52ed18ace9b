// Downloads pages from a local server in parallel, then checks primes in processes.
// Run it with: npx tsx examples/pages/gtk.ts
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MultiProcessTask, MultiTask, ProcessTask, Task } from 'async-gui';
import { GtkEngine } from 'async-gui/gtk';
import gi from 'node-gtk';

// Each page is a large number, and takes a while to come.
const server = createServer((request, response) => {
  setTimeout(() => response.end(String(1e14 + Number(request.url!.slice(1)))), 500);
});
await once(server.listen(0, '127.0.0.1').unref(), 'listening');
const urls = [31, 33, 67, 69, 97, 99].map(
  (page) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${page}`,
);

async function download(url: string): Promise<number> {
  return Number(await (await fetch(url)).text());
}

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return true;
}

const engine = new GtkEngine({ version: 4 });
const Gtk = gi.require('Gtk', '4.0');
const [button, label] = [
  new Gtk.Button({ label: 'Start' }),
  new Gtk.Label({ label: 'Ready', vexpand: true }),
];
const box = new Gtk.Box({
  orientation: Gtk.Orientation.VERTICAL,
  marginTop: 10,
  marginStart: 10,
  marginEnd: 10,
});
box.append(button);
box.append(label);
new Gtk.Window({ title: 'Pages and primes', child: box, defaultWidth: 320, defaultHeight: 100 }).present();

const onStart = engine.async(
  function* () {
    label.setText('Downloading…');
    const numbers = yield* new MultiTask(urls.map((url) => new Task(download, url)));
    label.setText('Checking…');
    const verdicts = yield* new MultiProcessTask(numbers.map((n) => new ProcessTask(isPrime, n)));
    const summary = `${verdicts.filter(Boolean).length} of ${numbers.length} pages hold a prime`;
    label.setText(summary);
    console.log(summary);
  },
  { overlap: 'drop' },
);
button.on('clicked', () => void onStart());

await engine.run();
