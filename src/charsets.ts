// `byteplan/charsets`: importing it adds the legacy and EBCDIC charsets.
import { findLegacyCharset } from './text/legacy.js';
import { provideLegacyCharsets } from './text/registry.js';

provideLegacyCharsets(findLegacyCharset);
