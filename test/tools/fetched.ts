import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { fetchPackages } from '../../scripts/fetch-packages.js';

/** Fetches packages before this suite. The function that it gives makes a path in their node_modules. */
export function fetched(...packages) {
  let folder;
  beforeAll(async () => void (folder = await fetchPackages(...packages)), 600_000);
  return (path) => join(folder, path);
}
