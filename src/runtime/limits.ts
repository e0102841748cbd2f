import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';

/** Bounds on what an input may ask for. */
export interface Limits {
  /** Levels of a recursive type. 256 by default. */
  maxDepth?: number;
  /** Array elements that take no bytes, in one message. 65,536 by default. */
  maxEmptyItems?: number;
  /** The size of one record in a stream. 16 MiB by default. */
  maxRecordBytes?: number;
  /** All bytes that are read through offsets, plus 8 for each offset followed. By default 4 times the input plus 4 MiB. */
  maxFollowedBytes?: number;
  /** All bytes that `deflated` and `transformed` make in one message. 256 MiB by default. */
  maxExpandedBytes?: number;
}

/** The options of a call that matter while it runs. The others have gone into its plan. */
export interface RunOptions {
  readonly context?: object;
  readonly allowTrailing?: boolean;
  readonly compile?: boolean;
  readonly redact?: boolean;
  readonly limits?: Limits;
}

export const DEFAULT_LIMITS: Required<Limits> = {
  maxDepth: 256,
  maxEmptyItems: 65_536,
  maxRecordBytes: 2 ** 24,
  maxFollowedBytes: 2 ** 22,
  maxExpandedBytes: 2 ** 28,
};

export function limitOf(options: RunOptions | undefined, name: keyof Limits): number {
  const limit = options?.limits?.[name] ?? DEFAULT_LIMITS[name];
  if (typeof limit === 'number' && limit >= 0) return limit;
  throw new LayoutError(`limits.${name} must be a number, 0 or more, not ${show(limit)}`);
}
