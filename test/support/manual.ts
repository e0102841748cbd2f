import { readFileSync, readdirSync } from 'node:fs';

const inDocs = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));

/** The path and the text of the README, and then of each page of the manual. */
export const pages = ['README.md', ...inDocs.map((name) => `docs/${name}`)].map((path) => [
  path,
  readFileSync(path, 'utf8'),
]);

/** A page's blocks of code. `file` is the name in a block's first line, and `output` the text that directly follows it. */
export function blocksOf(page) {
  return Array.from(
    page.matchAll(/```(\w+)\n([^]*?)```(?:\n\n```text\n([^]*?)```)?/g),
    ([, language, text, output]) => ({
      language,
      text,
      output,
      file: /^\/\/ ([\w-]+\.ts)\n/.exec(text)?.[1],
    }),
  );
}
