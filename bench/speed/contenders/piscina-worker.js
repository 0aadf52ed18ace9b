// For the work that needs more of Piscina than a plain function.
import { Piscina } from 'piscina';
import { stamp } from '../work.js';

export * from '../work.js';

export const bounce = (buffer) => Piscina.move(stamp(buffer));
