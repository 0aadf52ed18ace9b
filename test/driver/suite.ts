// What the driver must do in every real toolkit, on the form that each file in forms/ builds.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import {
  confirmDialog,
  openFileDialog,
  promptDialog,
  sleep,
  Task,
  TimeoutError,
  withProgress,
} from 'async-gui';
import { childrenOf, draggable, reorderable } from 'async-gui/drag';
import { drive, virtualDisplay } from 'async-gui/testing';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { add } from '../fixtures/work.js';
import { failure } from '../support/engine.js';
import { folderWith } from '../support/project.js';

const BRIEF = { timeout: 50 };

export async function testDriver(name) {
  if (!inject('toolkits').includes(name)) return void test.skip(`${name} is not set up`);
  await virtualDisplay();
  const { createEngine, buildForm } = await import(`./forms/${name}.js`);
  const isKivy = name === 'kivy';

  /** `handlers` has more for the form's events to do than being logged. */
  function open(options = {}, timeout = 30_000) {
    const engine = createEngine(options);
    const [log, handlers] = [[], {}];
    const ui = drive(engine, { timeout });
    onTestFinished(() => ui.close());
    const form = buildForm(engine, (...entry) => {
      log.push(entry.join(' '));
      handlers[entry[0]]?.();
    });
    const button = (text) => ui.getByRole('button', { name: text, exact: true });
    const logs = (...entries) => expect.poll(() => log).toEqual(entries);
    const showTab = (text) => ui.getByRole('tab', { name: text }).click();
    return { engine, ui, form, log, logs, handlers, button, showTab };
  }

  test('a form is filled in, a dialog is answered, and an hour passes', async () => {
    const { engine, ui, form, handlers, button } = open({ clock: 'manual' });
    handlers.add = engine.async(function* () {
      if (!(yield* confirmDialog('Add her?'))) return;
      form.setStatus(`Added Zoë ${yield* new Task(add, 1, 2)}`);
      yield* sleep(3_600_000);
      form.setStatus('Later');
    });
    await ui.getByLabel('Name').fill('Zoë');
    await button('Add').click();
    expect(await ui.getByRole('dialog').textContent()).toContain('Add her?');
    await ui.getByRole('dialog').getByRole('button', { name: 'Yes' }).click();
    await ui.getByText('Added Zoë 3').waitFor();
    await ui.advance(3_599_999);
    expect(await ui.getByText('Later').isVisible()).toBe(false);
    await ui.runUntilIdle();
    expect(await ui.getByText('Later').isVisible()).toBe(true);
    expect(await button('Add').widget()).toBe(form.add);
  });

  test('any text can be typed, in the place of what was there', async () => {
    const { ui } = open();
    const many = Array.from({ length: 60 }, (_, index) => String.fromCodePoint(0x4e00 + index)).join('');
    const texts = ['Aa  bb <&> [x] $y {\\ "q" ~|`^', 'ÉéßŁ€ Жя αΩ 日本語 😀', many, ''];
    for (const text of texts) {
      await ui.getByLabel('Name').fill(text);
      expect(await ui.getByLabel('Name').inputValue()).toBe(text);
    }
    for (const text of ['one\ntwo\n', 'three']) {
      await ui.getByLabel('Notes').fill(text);
      expect(await ui.getByLabel('Notes').inputValue()).toBe(text);
    }
    await expect(ui.getByLabel('Name').fill('a\nb')).rejects.toThrow('one line');
  });

  test('keys reach the bindings, the shortcuts and the widget with the focus', async () => {
    const { ui, form, logs } = open();
    const field = ui.getByLabel('Name');
    await field.pressSequentially('ac');
    await field.press('ArrowLeft');
    await ui.keyboard.type('b');
    expect([await field.inputValue(), await field.isFocused()]).toEqual(['abc', true]);
    await ui.keyboard.press('Control+S');
    await field.press('Enter');
    await logs(form.shortcutLog ?? 'shortcut', 'enter');
    await ui.getByLabel('Secret').click();
    expect([await field.isFocused(), await ui.getByLabel('Secret').isFocused()]).toEqual([false, true]);
  });

  test('check boxes, radio buttons, combo boxes and sliders', async () => {
    const { ui, logs } = open();
    const box = ui.getByRole('checkbox', { name: 'Urgent' });
    for (const checked of [true, true, false]) {
      await box.setChecked(checked);
      expect(await box.isChecked()).toBe(checked);
    }
    await ui.getByLabel('Blue').check();
    expect(await ui.getByRole('radio', { checked: true }).allTextContents()).toEqual(['Blue']);
    expect(await ui.getByLabel('Size').selectOption('Large')).toEqual(['Large']);
    await ui.getByLabel('Volume').fill('30');
    await logs('size Large', 'volume 30');
    const values = ['Size', 'Volume', 'Done'].map((label) => ui.getByLabel(label).inputValue());
    expect(await Promise.all(values)).toEqual(['Large', '30', '40']);
    await expect(ui.getByLabel('Size').selectOption('Huge', BRIEF)).rejects.toThrow(
      /no option 'Huge'.*Medium/,
    );
  });

  test('a slider refuses a number that it cannot reach', async () => {
    await expect(open().ui.getByLabel('Volume').fill('300')).rejects.toThrow('The slider has gone to 100.');
  });

  test('the rows of a list are scrolled to, selected and double-clicked', async () => {
    const { ui, log, logs } = open();
    const rows = ui.getByRole('listbox').getByRole('option');
    expect(await rows.count()).toBe(60);
    await rows.nth(55).click();
    if (isKivy) return logs('Fruit 55');
    const selected = () => ui.getByRole('option', { selected: true }).allTextContents();
    expect(await selected()).toEqual(['Fruit 55']);
    await rows.nth(55).click();
    await rows.nth(55).click();
    await ui.getByRole('listbox').selectOption(['Fruit 1', { index: 30 }]);
    expect([await selected(), log]).toEqual([['Fruit 1', 'Fruit 30'], []]);
    await rows.nth(5).press('ArrowDown');
    expect(await selected()).toEqual(['Fruit 6']);
    await rows.last().dblclick();
    await logs('activate');
  });

  test.skipIf(isKivy)('the rows, cells and headings of a table', async () => {
    const { ui, form, logs, showTab } = open();
    expect(await ui.getByRole('row').count()).toBe(0);
    await showTab('Table');
    expect(await ui.getByRole('tab', { selected: true }).textContent()).toBe('Table');
    expect(await ui.getByRole('row').count()).toBe(61);
    for (const index of [50, 2]) {
      const row = ui.getByRole('row').filter({ hasText: `${100 + index}` });
      expect(await row.getByRole('cell').allTextContents()).toEqual([`Person ${index}`, `${100 + index}`]);
      await row.getByRole('cell').last().click();
      expect(await ui.getByRole('row', { selected: true }).textContent()).toBe(
        `Person ${index} ${100 + index}`,
      );
    }
    await ui.getByRole('columnheader', { name: 'Age' }).click();
    if (!form.lacks?.includes('sorting')) await logs('sort Age');
  });

  test('a widget is scrolled to, and the wheel scrolls', async () => {
    const { ui, logs, button, showTab } = open();
    const row = ui.getByRole('option').first();
    await row.hover();
    const before = await row.boundingBox();
    await ui.mouse.wheel(0, 300);
    await expect.poll(async () => (await row.boundingBox())?.y ?? -Infinity).toBeLessThan(before.y);
    await showTab('Long');
    await button('Step 18').click();
    await logs('Step 18');
    await button('Step 1').click();
    await logs('Step 18', 'Step 1');
  });

  test('menus', async () => {
    const { ui, logs, button } = open();
    const choose = async (...path) => {
      for (const text of path) await ui.getByRole('menuitem', { name: text, exact: true }).click();
    };
    expect(await ui.getByRole('menuitem', { name: 'Open' }).isVisible()).toBe(false);
    await choose('File', 'Open');
    await logs('open');
    if (isKivy) return;
    await choose('File', 'Recent', 'First');
    await logs('open', 'first');
    await choose('File');
    await ui.getByRole('menuitemcheckbox', { name: 'Wrap' }).check();
    await choose('File');
    expect(await ui.getByRole('menuitemcheckbox').isChecked()).toBe(true);
    // The click would only close the menu.
    await expect(button('Add').click(BRIEF)).rejects.toThrow('behind the modal menu');
  });

  describe('an action waits for a widget, and fails if it stays', () => {
    test.each([
      ['disabled', 'Locked', 'unlock'],
      ['hidden', 'Ghost', 'showGhost'],
      ['covered by button "Over"', 'Under', 'uncover'],
    ])('%s', async (reason, text, remedy) => {
      const { form, logs, button } = open();
      const error = await failure(button(text).click(BRIEF));
      expect(error).toBeInstanceOf(TimeoutError);
      expect(error.message).toContain(`but it is ${reason}.`);
      expect(error.message).toContain('- button "Add"');
      setTimeout(form[remedy], 30);
      await button(text).click();
      await logs(text.toLowerCase());
    });

    test('behind a modal dialog', async () => {
      const { engine, ui, logs, button } = open();
      const job = engine.start(promptDialog('Who?', { title: 'Question' }));
      await ui.getByRole('dialog').waitFor();
      await expect(button('Add').click(BRIEF)).rejects.toThrow('behind the modal dialog "Question"');
      await expect(ui.getByLabel('Name').fill('x', BRIEF)).rejects.toThrow('behind the modal dialog');
      await ui.keyboard.type('Ann');
      expect(await ui.getByLabel('Who?').inputValue()).toBe('Ann');
      await ui.keyboard.press('Enter');
      expect(await job).toBe('Ann');
      await button('Add').click();
      await logs('add');
    });
  });

  test('a snapshot has the roles, names and values, in reading order, and no password', async () => {
    const { ui } = open();
    await ui.getByLabel('Name').fill('Zoë');
    await ui.getByLabel('Secret').fill('swordfish');
    const lines = (await ui.snapshot()).split('\n').map((line) => line.trim());
    const start = lines.indexOf('- text: Name');
    expect([lines[0], ...lines.slice(start, start + 12)]).toEqual([
      '- window "Orders":',
      '- text: Name',
      '- textbox "Name": Zoë',
      '- text: Secret',
      '- textbox "Secret" [password]',
      '- text: Notes',
      '- textbox "Notes"',
      '- text: Size',
      '- combobox "Size" [readonly]: Small',
      '- text: Volume',
      '- slider "Volume": 0',
      '- text: Done',
      '- progressbar "Done": 40',
    ]);
    expect(lines).toEqual(
      expect.arrayContaining(['- button "Locked" [disabled]', '- text: Ready', '- tab "List" [selected]']),
    );
    expect(lines.join()).not.toMatch(/swordfish|Ghost/);
    await expect(ui.getByRole('textbox').click()).rejects.toThrow(
      /matches 3 widgets.*\n {2}0: textbox "Name"/,
    );
  });

  test('a screenshot is a PNG of what is drawn', async () => {
    const { ui, form } = open();
    const path = join(folderWith({}), 'shots/window.png');
    const png = await ui.screenshot({ path });
    const { width, height } = await ui.getByRole('window').boundingBox();
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), readFileSync(path).equals(png)]).toEqual([
      'PNG',
      width,
      true,
    ]);
    expect(png.readUInt32BE(20)).toBeGreaterThanOrEqual(height);
    expect(inflateSync(png.subarray(41, -16))).toHaveLength(png.readUInt32BE(20) * (1 + 4 * width));
    const status = ui.getByText(/^Re(ady|sted)/);
    const before = await status.screenshot();
    form.setStatus('Rested');
    expect((await status.screenshot()).equals(before)).toBe(false);
  });

  test("the library's dialogs can be answered without being used, and tasks can be held", async () => {
    const { engine, ui } = open({ tasks: 'manual' });
    await ui.answer(true);
    const job = engine.start(function* () {
      const answers = [yield* confirmDialog('Sure?'), yield* openFileDialog({ title: 'Pick' })];
      return [...answers, yield* withProgress('Adding', () => new Task(add, 1, 2), { delay: 0 })];
    });
    await ui.getByRole('dialog', { name: 'Pick' }).waitFor();
    await expect(ui.answer(true)).rejects.toThrow('takes a string');
    await ui.answer('/a/file');
    await ui.getByRole('dialog').getByText('Adding').waitFor();
    ui.heldTasks[0].resolve(7);
    expect(await job).toEqual([true, '/a/file', 7]);
    await ui.getByRole('dialog').waitFor({ state: 'hidden' });
  });

  test("a handler's error rejects the next call, once", async () => {
    const { engine, ui, handlers, button } = open();
    const error = new Error('Broken');
    handlers.add = engine.async(function* () {
      throw error;
    });
    await button('Add').click();
    await expect(ui.getByText('Never').waitFor()).rejects.toBe(error);
    await button('Add').click();
    await expect(ui.close()).rejects.toBe(error);
  });

  test('a card is dragged to another column', async () => {
    const engine = createEngine();
    const ui = drive(engine, { timeout: 30_000 });
    onTestFinished(() => ui.close());
    const { columns, cards } = (await import(`../kits/${name}.js`)).openBoard(engine, 'Board');
    engine.toolkit.putAt(cards[2], { container: columns[1], index: 0 });
    for (const column of columns) reorderable(column);
    for (const card of cards) draggable(card, { dragTimeout: Infinity });
    const buttons = await ui.getByRole('button').all();
    const widgets = await Promise.all(buttons.map((button) => button.widget()));
    const locate = (card) => buttons[widgets.indexOf(card)];
    await locate(cards[0]).dragTo(locate(cards[2]), { targetPosition: { x: 20, y: 3 } });
    const order = () => columns.map((column) => childrenOf(column).map((card) => cards.indexOf(card)));
    await expect.poll(order).toEqual([[1], [0, 2]]);
  });

  test('the close button ends the program', async () => {
    const { engine, ui, button } = open();
    await ui.getByRole('window').closeWindow();
    await expect.poll(() => engine.closed).toBe(true);
    await expect(button('Add').click()).rejects.toThrow('the engine has closed');
  });

  test.skipIf(isKivy || name === 'gtk4')(
    'a dialog that blocks fails the test, and does not hang it',
    async () => {
      const { ui, form, handlers, button } = open({}, 500);
      handlers.add = form.block;
      await button('Add').click({ timeout: 30_000 });
      await expect(ui.snapshot()).rejects.toThrow(/a loop of its own.*Blocking/s);
      await ui.close().catch(() => {});
    },
  );
}
