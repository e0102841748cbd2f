// The built command has every charset, and loads them when one is asked for.
import { moreCharsets } from '../text/registry.js';
import { ownPackage } from './own-package.js';

moreCharsets.load = () => {
  moreCharsets.load = undefined;
  ['byteplan/charsets', 'byteplan/charsets/ebcdic-cjk'].forEach(ownPackage.load);
  return true;
};
