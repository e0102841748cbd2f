import { allowCompiling } from '../compile/permission.js';
import { redaction } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import { warn, warnings } from '../errors/warnings.js';
import { unknownOptions } from '../plan/option-names.js';

/** Sets what all later calls do. */
export function configure(settings: {
  /** With `false`, `new Function` is never touched, whatever a call asks for. Precompiled code still runs. */
  compile?: boolean;
  /** Gets each warning in place of `console.warn`, which `undefined` brings back. If it throws, the call fails. */
  onWarning?: ((message: string) => void) | undefined;
  /** An error quotes no data, and has no excerpt and no `cause`, unless its call says otherwise. */
  redact?: boolean;
}): void {
  const { onWarning, redact } = settings;
  if (settings.compile !== undefined && settings.compile !== null) allowCompiling(settings.compile);
  if (onWarning !== undefined && typeof onWarning !== 'function')
    warn(`onWarning must be a function, so ${show(onWarning)} is ignored`);
  else if ('onWarning' in settings) warnings.handler = onWarning;
  if (typeof redact === 'boolean') redaction.byDefault = redact;
  else if (redact !== undefined) warn(`redact must be true or false, so ${show(redact)} is ignored`);
  for (const text of unknownOptions('configure()', settings, ['compile', 'onWarning', 'redact'])) warn(text);
}
