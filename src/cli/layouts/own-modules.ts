import * as transformer from 'class-transformer';
import * as buffer from '../../buffer/index.js';
import * as charsets from '../../charsets.js';
import * as cobol from '../../cobol/index.js';
import * as core from '../../index.js';
import * as inspect from '../../inspect/index.js';
import * as json from '../../json/index.js';
import * as stream from '../../stream/index.js';
import * as xml from '../../xml/index.js';

/** What a layout's imports get: the command's own copies, which need not be installed beside the layout. */
export const OWN_MODULES: Record<string, object> = {
  byteplan: core,
  'byteplan/buffer': buffer,
  'byteplan/charsets': charsets,
  'byteplan/charsets/ebcdic-cjk': {},
  'byteplan/cobol': cobol,
  'byteplan/inspect': inspect,
  'byteplan/json': json,
  'byteplan/stream': stream,
  'byteplan/xml': xml,
  'class-transformer': transformer,
};
