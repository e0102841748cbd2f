import { LayoutError } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { expectFailure } from '../support/helpers.js';

/** The record `01 R`, of these entries. */
export const recordOf = (entries, options?) => loadCopybook(`01 R.\n${entries}`, options).r;

export const expectRefused = (copybook, message, options?) =>
  expectFailure(LayoutError, () => loadCopybook(copybook, options), { message });
