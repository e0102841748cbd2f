import { LANGUAGES, kindOfFile, stemOf } from '../language.js';
import type { LayoutFile, LayoutKind, Problem } from '../messages.js';
import { byId, make } from './dom.js';
import { Editor } from './editor.js';
import { EXAMPLES } from './examples.js';

/** It has no ending, since any language may be pasted into it. */
export const FIRST_NAME = 'layout';

/** Whether it holds what the user has written, and has nowhere else. */
const isWork = ({ text, bytes }: LayoutFile): boolean =>
  !bytes && text.trim() !== '' && !EXAMPLES.some(({ source }) => source === text);

/** Whether one file names another in an import or a COPY. */
function uses({ text }: LayoutFile, { name }: LayoutFile): boolean {
  const named = text.matchAll(/\bCOPY\s+["']?([\w@#$-]+)|["']([^"'\n]*[./][^"'\n]*)["']/gi);
  const stem = (path: string): string => stemOf(path.split('/').at(-1)!).toLowerCase();
  return [...named].some(([, member, path]) => stem(member ?? path) === stem(name));
}

/** The files of the layout, with a tab for each and the editor. */
export class LayoutFiles {
  files: LayoutFile[] = [];
  main = '';
  private shown = '';
  private problem: Problem | undefined;
  private readonly editor: Editor;
  private readonly mainList = byId<HTMLSelectElement>('main-file');

  constructor(
    names: readonly string[],
    private readonly onChange: () => void,
  ) {
    this.editor = new Editor(byId('editor'), names, (text) => {
      this.files = this.files.map((file) => (file.name === this.shown ? { name: file.name, text } : file));
      onChange();
    });
    this.mainList.onchange = () => this.set(this.files, this.mainList.value);
    byId('new-file').onclick = () => this.addEmpty();
    byId('close-file').onclick = () => this.closeShown();
  }

  get kind(): LayoutKind {
    return kindOfFile(this.named(this.main)!);
  }

  /** Whether replacing them all would lose something. */
  get hasWork(): boolean {
    return this.files.some((file) => file.bytes ?? isWork(file));
  }

  private named(name: string | undefined): LayoutFile | undefined {
    return this.files.find((file) => file.name === name);
  }

  set(files: readonly LayoutFile[], main: string, shown = main): void {
    this.files = [...files];
    this.main = main;
    this.problem = undefined;
    byId('tabs').replaceChildren(
      ...files.map(({ name }) => make('button', { name, onclick: () => this.show(name) }, name)),
    );
    this.mainList.replaceChildren(...files.map(({ name }) => new Option(name, name, false, name === main)));
    byId('main-label').hidden = byId('close-file').hidden = files.length < 2;
    this.show(shown);
    this.onChange();
  }

  private show(name: string): void {
    this.shown = name;
    for (const tab of byId('tabs').querySelectorAll('button')) tab.ariaPressed = String(tab.name === name);
    this.editor.open(this.named(name)!.text);
    this.mark(this.problem);
  }

  /** A file that no other uses becomes the main one. An untouched example gives way. */
  add(opened: readonly LayoutFile[]): void {
    const added = opened.filter(({ name }) => {
      const old = this.named(name);
      return !old || !isWork(old) || confirm(`Replace ${name}, which you have edited here?`);
    });
    if (added.length === 0) return;
    const isReplaced = (file: LayoutFile): boolean =>
      added.some(({ name }) => name === file.name) || (file.name === FIRST_NAME && !isWork(file));
    const files = [...this.files.filter((file) => !isReplaced(file)), ...added];
    const roots = added.filter((file) => !files.some((other) => other !== file && uses(other, file)));
    const main = roots[0] ?? files.find(({ name }) => name === this.main) ?? added[0];
    this.set(files, main.name);
  }

  private addEmpty(): void {
    const name = prompt('The name of the new file, such as types.ts or ADDRESS.cpy')
      ?.replace(/.*[/\\]/, '')
      .trim();
    if (!name) return;
    this.set(this.named(name) ? this.files : [...this.files, { name, text: '' }], this.main, name);
    this.editor.goTo(1);
  }

  private closeShown(): void {
    const { shown } = this;
    if (isWork(this.named(shown)!) && !confirm(`Close ${shown}, and lose what you have written in it?`)) return;
    const files = this.files.filter(({ name }) => name !== shown);
    this.set(files, shown === this.main ? files[0].name : this.main);
  }

  /** The worker may know the main file by another ending. */
  fileOf({ file }: Problem): string {
    return this.named(file)?.name ?? this.main;
  }

  mark(problem: Problem | undefined): void {
    this.problem = problem;
    const kind = kindOfFile(this.named(this.shown)!);
    byId('language').textContent = LANGUAGES[kind].title;
    this.editor.colourAs(kind);
    this.editor.mark(
      problem && this.fileOf(problem) === this.shown ? problem.line : undefined,
      problem?.message ?? '',
    );
  }

  goTo(problem: Problem): void {
    if (this.fileOf(problem) !== this.shown) this.show(this.fileOf(problem));
    this.editor.goTo(problem.line!);
  }
}
