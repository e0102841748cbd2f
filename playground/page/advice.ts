// Makes the advice in a message something to press: a flag is set, and a page of the manual opens.
import { make } from './dom.js';
import { hasPage, showPage } from './manual.js';
import type { OptionsForm } from './options-form.js';

/** Data that a message quotes, a page of the manual, or a flag with the word before it and the word after. */
const ADVICE =
  /"(?:[^"\\\n]|\\.)*"|docs\/([\w/-]+)\.md|(?:\b(pass|add|clear|or|with) )?(--[a-z][a-z-]*)(?: ([a-z\d][\w:.-]*\w|\d))?/g;

/** What stands before flags that have their values with them, as in the lists of `guess`. */
const LIST_OF_FLAGS = /(?:^ {2}|^Guessed:|with --)[^\n]*(?![^])/m;

export class Advice {
  constructor(
    private readonly form: OptionsForm,
    private readonly gunzip: () => void,
  ) {}

  /** Does what a flag of the command would. */
  follow(flag: string, value: string | undefined): void {
    if (flag === '--gunzip') this.gunzip();
    else if (this.form.formOf(flag) === 'switch') this.form.add(flag, value === '' ? '' : 'on');
    else if (value === undefined) this.form.focus(flag);
    else this.form.add(flag, value);
  }

  private partsFor([whole, page, verb, flag, next]: RegExpExecArray, isInList: boolean): (Node | string)[] {
    const button = (text: string, onclick: () => void): Node =>
      make('button', { className: 'advice', onclick }, text);
    if (page) return [hasPage(page) ? button(whole, () => showPage(page)) : whole];
    const form = flag === '--gunzip' ? 'switch' : this.form.formOf(flag);
    if (form === undefined) return [whole];
    const hasValue =
      form !== 'switch' && next !== undefined && verb !== 'clear' && (verb !== undefined || isInList);
    const value = verb === 'clear' ? '' : hasValue ? next : undefined;
    return [
      verb ? `${verb} ` : '',
      button(hasValue ? `${flag} ${next}` : flag, () => this.follow(flag, value)),
      next && !hasValue ? ` ${next}` : '',
    ];
  }

  show(element: HTMLElement, message: string): void {
    const parts: (Node | string)[] = [];
    let at = 0;
    for (const match of message.matchAll(ADVICE)) {
      const before = message.slice(0, match.index);
      parts.push(before.slice(at), ...this.partsFor(match, LIST_OF_FLAGS.test(before)));
      at = match.index + match[0].length;
    }
    element.replaceChildren(...[...parts, message.slice(at)].filter((part) => part !== ''));
  }
}
