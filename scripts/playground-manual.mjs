// The manual as HTML, for the playground, which can follow no link out of itself.
import { readFileSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Marked } from 'marked';
import { root } from './tools.mjs';

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** `own` is the path of the page in the project. A link to anything but a page of the manual becomes its text. */
function htmlOf(markdown, own, pages) {
  const renderer = {
    heading({ tokens, depth, text }) {
      return `<h${depth} data-anchor="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
    link({ href, tokens }) {
      const [path, section = ''] = href.split('#');
      const page = path
        ? posix.relative('docs', posix.join(posix.dirname(own), path)).replace(/\.md$/, '')
        : posix.relative('docs', own);
      const text = this.parser.parseInline(tokens);
      return pages.includes(page) ? `<a href="#" data-page="${page}" data-section="${section}">${text}</a>` : text;
    },
    image: () => '',
  };
  return new Marked({ renderer }).parse(markdown);
}

/** By its path in `docs`, without `.md`. The page `index` is the README's table of pages. */
export function manualPages() {
  const read = (path) => readFileSync(join(root, `${path}.md`), 'utf8');
  const pages = readdirSync(join(root, 'docs'), { recursive: true })
    .filter((path) => path.endsWith('.md') && path !== 'development.md')
    .map((path) => path.replaceAll('\\', '/').slice(0, -3));
  return {
    ...Object.fromEntries(pages.map((page) => [page, htmlOf(read(`docs/${page}`), `docs/${page}`, pages)])),
    index: htmlOf(/^## Manual[^]*/m.exec(read('README'))[0], 'README', pages),
  };
}
