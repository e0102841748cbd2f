import { ownPackage } from '../own-package.js';

const ENTRY_POINTS = ['buffer', 'charsets', 'charsets/ebcdic-cjk', 'cobol', 'inspect', 'json', 'stream', 'xml'];

export const OWN_MODULE_NAMES = [
  'byteplan',
  ...ENTRY_POINTS.map((entry) => `byteplan/${entry}`),
  'class-transformer',
];

/** What a layout's imports get: the command's own copies, which need not be installed beside the layout. Each loads on first use. */
export const OWN_MODULES: Record<string, object> = Object.defineProperties(
  {},
  Object.fromEntries(
    OWN_MODULE_NAMES.map((name) => [name, { enumerable: true, get: () => ownPackage.load(name) }]),
  ),
);
