// What a copybook or a header may hold, with all that it includes.

export const MOST_SOURCE_BYTES = 8 * 2 ** 20;
export const MOST_LEVELS = 64;
export const MOST_FIELDS = 1_000_000;
export const MOST_RECORD_BYTES = 2 ** 31 - 1;

export const TOO_LONG = 'the source is larger than 8 MiB';
export const TOO_DEEP = `the source is nested deeper than ${MOST_LEVELS} levels`;
export const TOO_MANY = 'the source has more than a million fields';
