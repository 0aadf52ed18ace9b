// Calling a generator function runs none of it, and leaves no trace at run time. So this reads the source.
import { ownSources } from '../platform/source-maps.js';
import { warn } from '../util/warn.js';
import { asOverhead } from './frames.js';
import { codeOf, startsCondition, startsStatement } from './source-text.js';

const DECLARATION = /^\s*(export\s+)?(?:async\s+)?function\s*\*\s*([\w$]+)/gm;

/** Warns of each statement or condition in the program that is only a call of one of its generator functions. */
export function findDroppedGenerators(): void {
  asOverhead(() => {
    const sources = [...new Set(ownSources())].map((file) => {
      const code = codeOf(file);
      const declared = [...code.matchAll(DECLARATION)].filter(({ index }) =>
        startsStatement(`${code.slice(0, index)}\n`),
      );
      return { file, code, declared };
    });
    const exported = sources.flatMap(({ declared }) =>
      declared.flatMap(([, isExported, name]) => (isExported ? name! : [])),
    );
    for (const { file, code, declared } of sources) {
      const imports = code
        .match(/^import\s*\{[^}]*/gm)
        ?.join()
        .match(/[\w$]+/g);
      const imported = exported.filter((name) => imports?.includes(name));
      for (const name of new Set([...declared.map(([, , own]) => own!), ...imported])) {
        // Another thing of the same name may be what is called.
        const others = imported.includes(name) ? sources : [{ code }];
        if (!others.some((source) => declaresOtherwise(source.code, name))) findCalls(file, code, name);
      }
    }
  });
}

function pattern(before: string, name: string, after: string): RegExp {
  return new RegExp(`${before}(?<![\\w$.#])${name.replaceAll('$', '\\$')}${after}`, 'g');
}

function declaresOtherwise(code: string, name: string): boolean {
  const forms = [
    ['\\b(?:const|let|var|function|as)\\s+', '(?![\\w$])'],
    ['\\b(?:const|let|var)\\s*[{[][^=;]*', '(?![\\w$])'],
    // As a parameter.
    ['[(,{]\\s*', '\\s*(?:\\??:|(?:[,=}][^();]*)?\\)\\s*(?:=>|[{:]))'],
    ['', '\\s*=>'],
  ] as const;
  return forms.some(([before, after]) => pattern(before, name, after).test(code));
}

function findCalls(file: string, code: string, name: string): void {
  const call = pattern('', name, '\\((?:[^()]|\\([^()]*\\))*\\)');
  for (const { index, 0: text } of code.matchAll(call)) {
    const [before, after] = [
      code.slice(0, index),
      code.slice(index + text.length, index + text.length + 200),
    ];
    // A method of that name is followed by its body or its type.
    const isStatement = startsStatement(before) && /^[ \t\r]*(?:[;}]|\n(?!\s*[.{]))/.test(after);
    if (!isStatement && !(startsCondition(before) && /^\s*[)&|]/.test(after))) continue;
    const lines = before.split('\n');
    warn(
      'ASYNC_GUI_NEVER_RUN',
      `The generator ${name}() at ${file}:${lines.length}:${lines.at(-1)!.length + 1} is made and never run. ` +
        'Write yield* before it in a generator, or give it to engine.start().',
    );
  }
}
