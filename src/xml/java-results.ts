// uia-message reads a few things otherwise than the first release did, whose stored data must keep its meaning.
import { warnOnce } from '../errors/warnings.js';
import { type Place, showPlace } from './document.js';

/** Which of the two results a block gives. */
export class JavaResults {
  /** `chosen` is the binding `javaResults`, and `message` the name of the message that has the block. */
  constructor(
    readonly chosen: boolean | undefined,
    private readonly message: string,
    private readonly place: Place,
  ) {}

  /** Called when data shows a difference. It warns, once for the block, unless the user has chosen. */
  noteDifference(difference: string): void {
    const fix = 'set javaResults: true among the bindings for its result, or false to keep this one';
    if (this.chosen === undefined) this.warn(`${difference}; ${fix}`);
  }

  /** Called when writing as Java does loses part of a value. It warns, unless the user has asked for Java's results. */
  noteLoss(loss: string): void {
    if (!this.chosen) this.warn(loss);
  }

  private warn(text: string): void {
    warnOnce(this.place, text, `${this.message}: ${showPlace(this.place)}: ${text}`);
  }

  /** The result to give, where both are known. */
  pick<T>(released: T, java: T, difference: string): T {
    if (released !== java) this.noteDifference(difference);
    return this.chosen ? java : released;
  }
}
