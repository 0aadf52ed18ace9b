import assert from 'node:assert/strict';
import { boardCheck } from './board.js';
import type { CheckDefinition } from './harness.js';

export const fontChecks: CheckDefinition[] = [
  boardCheck(
    'a font can be set and given back, whatever its name',
    ['setFont'],
    async (table, { cards, fontOf }) => {
      const own = fontOf(cards[0]!);
      table.toolkit.setFont(cards[0]!, '"}; [exit] \\ {');
      table.toolkit.setFont(cards[0]!, 'DejaVu Serif');
      await table.until('the font is DejaVu Serif', () => fontOf(cards[0]!) === 'DejaVu Serif');
      assert.equal(fontOf(cards[1]!), own);
      table.toolkit.setFont(cards[0]!, undefined);
      await table.until('the font is as it was', () => fontOf(cards[0]!) === own);
    },
  ),

  boardCheck(
    'loadFont names a font that setFont takes',
    ['loadFont', 'setFont'],
    async (table, { cards, fontOf }) => {
      const { toolkit } = table;
      const name = toolkit.loadFont('DejaVu Serif', undefined);
      assert(name, 'loadFont() gave nothing for the installed family DejaVu Serif.');
      toolkit.setFont(cards[0]!, name);
      await table.until('the font is DejaVu Serif', () => fontOf(cards[0]!) === 'DejaVu Serif');
    },
  ),
];
