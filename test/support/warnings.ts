// A setup file: a warning that no test asks for fails the call that gave it.
import { configure } from 'byteplan';
import { beforeEach } from 'vitest';
import { refuseWarning } from './helpers.js';

configure({ onWarning: refuseWarning });
beforeEach(() => configure({ onWarning: refuseWarning }));
