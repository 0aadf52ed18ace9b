// Downloads pages from a local server in parallel, then checks primes in processes.
// Run it with: npx tsx examples/pages/qt.ts
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Direction, QBoxLayout, QLabel, QPushButton, QWidget } from '@nodegui/nodegui';
import { MultiProcessTask, MultiTask, ProcessTask, Task } from 'async-gui';
import { QtEngine } from 'async-gui/qt';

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

const engine = new QtEngine();
const [window, button, label] = [new QWidget(), new QPushButton(), new QLabel()];
button.setText('Start');
label.setText('Ready');
const layout = new QBoxLayout(Direction.TopToBottom, window);
layout.addWidget(button);
layout.addWidget(label);
window.setWindowTitle('Pages and primes');
window.resize(320, 80);
window.show();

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
button.addEventListener('clicked', onStart);

await engine.run();
