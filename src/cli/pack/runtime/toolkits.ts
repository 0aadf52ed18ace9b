import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Packed } from '../../../engine/packed.js';
import { cacheOf } from './failures.js';

/** Keeps the system's toolkits from writing where they like, and has them name the windows as the .desktop file does. */
export function prepareToolkits(packed: Packed): void {
  const { name, needs } = packed;
  const { env } = process;
  if (needs.wx ?? needs.kivy) env.PYTHONDONTWRITEBYTECODE ??= '1';
  if (needs.qt) env.RESOURCE_NAME = name;
  try {
    if (needs.kivy) mkdirSync((env.KIVY_HOME ??= join(cacheOf(packed), 'kivy')), { recursive: true });
  } catch {
    // Kivy will say so, if it is used.
  }
}
