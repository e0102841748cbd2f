// The build for bundlers has no command, and so does without what is there only for `generate` and `precompile`.
import { parseAst } from 'rollup/parseAst';
import { nodesOf } from './short-names.mjs';

/** The members that only the command sets. */
const NEVER_SET = /\.standalone$|^evaluation\.(recorder|fillsGaps)$|^moreCharsets\.load$/;

/** What takes the place of a stretch of source, as `[start, end, text]`. */
function editOf(node, source) {
  if (node.type === 'MemberExpression' && NEVER_SET.test(source.slice(node.start, node.end)))
    return [node.start, node.end, 'undefined'];
  if (node.type !== 'CallExpression') return undefined;
  const [first, second] = node.arguments;
  if (node.callee.name === 'made') return [node.start, second.start, `${source.slice(first.start, first.end)}(`];
  // A cause that binds a value stays, since precompiled code is found by a source that has that value's name.
  const isIdle = second && !source.slice(second.start, node.end).includes('code.');
  return node.callee.property?.name === 'bailIf' && isIdle ? [first.end, node.end, ')'] : undefined;
}

export const withoutCommand = {
  name: 'without-command',
  transform(source) {
    const edits = [...nodesOf(parseAst(source))].map((node) => editOf(node, source)).filter(Boolean);
    return edits
      .toSorted(([a], [b]) => b - a)
      .reduce((text, [start, end, replacement]) => text.slice(0, start) + replacement + text.slice(end), source);
  },
};
