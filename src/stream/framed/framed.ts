import { Codec, define } from '../../codecs/codec.js';
import { LengthPrefixNode } from '../../codecs/regions/length-prefix.js';
import { SizedNode } from '../../codecs/regions/sized.js';
import { declarationOf } from '../../plan/declaration.js';
import { type Node, describedAs } from '../../plan/node.js';
import { Planner, planMessage } from '../../plan/planner.js';
import { checkNumeric } from '../../plan/sizes/plan-size.js';
import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import { BLOCK_WORD, LONGEST_ON_ZOS, LONG_RDW, RECORD_WORD, WORD_BYTES } from '../framings/descriptor-words.js';
import { framesOf } from '../framings/frames.js';
import { LineDriver } from '../lines/line-driver.js';
import { TRIMMED_HINT } from '../lines/line-hints.js';
import type { Framing } from '../options.js';
import { DelimiterEnvelope } from './delimiter-envelope.js';
import { FramedNode } from './framed-node.js';
import { LineEnvelope } from './line-envelope.js';
import { StuffedEnvelope } from './stuffed-envelope.js';

function afterPrefix(planner: Planner, prefix: Type, inclusive: boolean, content: Node): Node {
  const stored = planner.node(prefix);
  checkNumeric(stored, "the framing's prefix");
  const warning = prefix === RECORD_WORD ? planner.warning(LONG_RDW) : undefined;
  const warnOfLong =
    warning && ((count: number): void => (count + WORD_BYTES > LONGEST_ON_ZOS ? warning() : undefined));
  return new SizedNode(
    new PrefixSize(new LengthPrefixNode(stored, inclusive, undefined, warnOfLong), 'byte'),
    content,
  );
}

function planFramed(planner: Planner, framing: Framing, type: Type, newline: string | undefined): Node {
  const { warnings } = planner;
  const before = warnings.writeLines.length;
  const content = framing === 'none' ? planner.node(type) : planMessage(planner, type);
  const charset = content.facts.charset ?? planner.charset;
  const frames = framesOf(framing, charset, (text) => planner.warn(text));
  switch (frames.kind) {
    case 'lines': {
      warnings.write.push(...warnings.writeLines.splice(before));
      const driver = new LineDriver(charset, content, declarationOf(type), planner.layout);
      return new FramedNode(content, new LineEnvelope(driver, newline, planner.warning(TRIMMED_HINT)), charset);
    }
    case 'prefix':
      return afterPrefix(planner, frames.prefix, frames.inclusive, content);
    case 'blocks':
      return afterPrefix(planner, BLOCK_WORD, true, afterPrefix(planner, RECORD_WORD, true, content));
    case 'delimiter':
      return new FramedNode(content, new DelimiterEnvelope(frames.delimiter, content), frames.delimiter.charset);
    case 'stuffed':
      return new FramedNode(content, new StuffedEnvelope(frames.stuffing, content), undefined);
    default:
      return content;
  }
}

/** A value in one frame of any of a stream's framings, such as a line. A layout can so hold a group of records. */
export function framed<C extends Type>(
  framing: Framing,
  type: C,
  options?: {
    /** The line end that encoding writes. By default it is the call's `newline`, or else `'\n'`. */
    newline?: string;
  },
): Codec<Infer<C>> & Traits<InferInput<C>, TiesOf<C>> {
  return define((planner) => {
    planner.checkOptions('framed()', options, ['newline']);
    const node = planFramed(planner, framing, type, options?.newline);
    return node instanceof FramedNode && framing !== 'none'
      ? describedAs(node, { type: 'framed', framing, newline: options?.newline })
      : node;
  });
}
