import { allowCompiling } from '../compile/permission.js';
import { show } from '../errors/show.js';
import { warn, warnings } from '../errors/warnings.js';
import { unknownOptions } from '../plan/option-names.js';

/** Sets what all later calls do. */
export function configure(settings: {
  /** With `false`, `new Function` is never touched, whatever a call asks for. */
  compile?: boolean;
  /** Gets each warning in place of `console.warn`, which `undefined` brings back. If it throws, the call fails. */
  onWarning?: ((message: string) => void) | undefined;
}): void {
  const { onWarning } = settings;
  if (settings.compile !== undefined && settings.compile !== null) allowCompiling(settings.compile);
  if (onWarning !== undefined && typeof onWarning !== 'function')
    warn(`onWarning must be a function, so ${show(onWarning)} is ignored`);
  else if ('onWarning' in settings) warnings.handler = onWarning;
  for (const text of unknownOptions('configure()', settings, ['compile', 'onWarning'])) warn(text);
}
