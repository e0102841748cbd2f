import { LayoutError } from '../errors/errors.js';
import { printable } from '../errors/show.js';

/** Where something stands in a copybook. */
export interface Place {
  readonly line: number;
  /** The COPY statements that led to it, as the start of a message. */
  readonly within: string;
}

/** A fault in a copybook. */
export class CopybookError extends LayoutError {
  constructor(
    readonly place: Place,
    cause: string,
  ) {
    super(printable(`${placeText(place)}: ${cause}`));
  }
}

export function placeText({ within, line }: Place): string {
  return `${within}line ${line}`;
}

/** Runs `work`, and gives any `LayoutError` of it this place. */
export function atPlace<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof LayoutError && !(error instanceof CopybookError)
      ? new CopybookError(place, error.message)
      : error;
  }
}

/** Advice for the end of a message, if the text has a tag such as `:TAG:`. */
export function tagHint(text: string): string {
  return /:.+:/.test(text) ? '; give the text for its tag through the option replacing' : '';
}
