// `byteplan/charsets`: importing it adds the legacy and EBCDIC charsets.
import { findLegacyCharset } from './text/charsets/legacy.js';
import { provideLegacyCharsets } from './text/registry.js';

provideLegacyCharsets(findLegacyCharset);

export { defineCharset } from './text/charsets/define-charset.js';
