// Calling a generator function runs none of it, and leaves no trace at run time. So this reads the source.
import { asOverhead } from './frames.js';
import { ownSources } from './source-maps.js';
import { codeOf, startsStatement } from './source-text.js';
import { warn } from './warn.js';

const DECLARATION = /^\s*(export\s+)?(?:async\s+)?function\s*\*\s*([\w$]+)/gm;

/** Warns of each statement in the program that is only a call of one of its generator functions. */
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
  return (
    pattern('\\b(?:const|let|var|function|as)\\s+', name, '(?![\\w$])').test(code) ||
    pattern('[(,]\\s*', name, '\\s*\\??:').test(code)
  );
}

function findCalls(file: string, code: string, name: string): void {
  // A method of that name is followed by its body or its type.
  const call = pattern('', name, '\\((?:[^()]|\\([^()]*\\))*\\)(?=[ \\t\\r]*(?:[;}]|\\n(?!\\s*[.{])))');
  for (const { index } of code.matchAll(call)) {
    const before = code.slice(0, index);
    if (!startsStatement(before)) continue;
    const lines = before.split('\n');
    warn(
      'ASYNC_GUI_NEVER_RUN',
      `The generator ${name}() at ${file}:${lines.length}:${lines.at(-1)!.length + 1} is made and never run. ` +
        'Write yield* before it in a generator, or give it to engine.start().',
    );
  }
}
