import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { Reader } from '../../../runtime/reader.js';
import { readGroups } from '../../ground/varint-node.js';
import { UvarintNode } from './wide-varints.js';

/** What a 64-bit number takes. */
const MOST_BYTES = 10;

/** A `uvarint` that may end in groups of zeros, which a linker leaves as room for a later value. */
export class PaddedVarintNode extends UvarintNode {
  constructor() {
    super('uvarint.padded');
  }

  override read(reader: Reader): number {
    const { bytes, pos, end } = reader;
    let last = pos;
    while (last < end && bytes[last] >= 0x80) {
      if (++last - pos === MOST_BYTES) throw invalid(say`the uvarint has more than ${known(MOST_BYTES)} bytes`);
    }
    reader.take(last - pos + 1);
    const value = readGroups(bytes, pos, last);
    if (value > Number.MAX_SAFE_INTEGER) throw invalid(say`the uvarint has more than 53 bits`);
    return value;
  }
}
