import { inspect, types } from 'node:util';
import type { Role } from '../../engine/view-node.js';
import { type Check, checkBoolean, checkOneOf, checkOptions } from '../../util/check.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import { type Element, normalize } from './element.js';
import { ROLES } from './roles.js';

/** How a string is compared with a widget's text. */
export interface TextOptions {
  /** Whether it must be the whole text, with the same capitals. By default it may be any part, in any case. */
  exact?: boolean;
}

/** What `getByRole` asks of a widget, beside its role. */
export interface RoleOptions extends TextOptions {
  /** The text of a button or a row, the label of a field, or the title of a window. */
  name?: string | RegExp;
  /** Whether it is ticked. */
  checked?: boolean;
  /** Whether it is selected. */
  selected?: boolean;
  /** Whether it shows the rows under it. */
  expanded?: boolean;
  /** Whether it is disabled. */
  disabled?: boolean;
}

/** One link of a locator. */
export interface Step {
  /** The call that made it, as in `getByText('Save')`. */
  readonly source: string;
  /** Goes from what the earlier steps found to what this one does. */
  select(found: readonly Element[], withHidden: boolean, isFirst: boolean): Element[];
}

export const checkPattern: Check = (value, label) => {
  if (typeof value === 'string' || types.isRegExp(value)) return;
  throw new InvalidArgumentError(
    `${label} must be a string or a regular expression, but it is ${show(value)}.`,
  );
};

export function matches(text: string | undefined, pattern: string | RegExp, exact = false): boolean {
  if (text === undefined) return false;
  if (typeof pattern !== 'string') return normalize(text).search(pattern) >= 0;
  const [whole, part] = [normalize(text), normalize(pattern)];
  return exact ? whole === part : whole.toLowerCase().includes(part.toLowerCase());
}

export function sourceOf(method: string, ...args: unknown[]): string {
  const given = args.map((one) => inspect(one, { breakLength: Infinity })).filter((one) => one !== '{}');
  return `${method}(${given.join(', ')})`;
}

/** The first step starts from the windows, and can match one. Any other looks only inside what has been found. */
function search(source: string, withItems: boolean, test: (element: Element) => boolean): Step {
  return {
    source,
    select(found, withHidden, isFirst) {
      const all = found.flatMap((one) => [
        ...(isFirst ? [one] : []),
        ...one.descendants(withItems, withHidden),
      ]);
      return [...new Set(all)].filter(test);
    },
  };
}

export function byRole(role: Role, options: RoleOptions): Step {
  checkOneOf(...Object.keys(ROLES))(role, 'The role of getByRole()');
  const flags = {
    exact: checkBoolean,
    checked: checkBoolean,
    selected: checkBoolean,
    expanded: checkBoolean,
  };
  checkOptions('getByRole()', options, { name: checkPattern, ...flags, disabled: checkBoolean });
  const { name, exact, disabled, ...states } = options;
  const wanted = Object.entries(states).filter(([, value]) => value !== undefined);
  return search(
    sourceOf('getByRole', role, options),
    ROLES[role] === 'item',
    (element) =>
      element.role === role &&
      wanted.every(([state, value]) => Boolean(element.node[state as keyof typeof states]) === value) &&
      (disabled === undefined || element.isDisabled === disabled) &&
      (name === undefined || matches(element.name, name, exact)),
  );
}

export function byText(
  method: 'getByText' | 'getByLabel',
  text: string | RegExp,
  options: TextOptions,
): Step {
  checkPattern(text, `The text of ${method}()`);
  checkOptions(`${method}()`, options, { exact: checkBoolean });
  const part = method === 'getByText' ? 'ownText' : 'label';
  return search(sourceOf(method, text, options), part === 'ownText', (one) =>
    matches(one[part], text, options.exact),
  );
}

export function byWidget(widget: object): Step {
  return search('the widget of the harness', false, ({ node }) => node.widget === widget);
}

export function select(steps: readonly Step[], windows: readonly Element[], withHidden = false): Element[] {
  return steps.reduce((found, step, index) => step.select(found, withHidden, index === 0), [...windows]);
}
