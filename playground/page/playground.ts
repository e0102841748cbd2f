import { stemOf } from '../language.js';
import type { FlagControl, Problem, Setup } from '../messages.js';
import { Advice } from './advice.js';
import { type Data, DataBox } from './data-box.js';
import { byId, download, make } from './dom.js';
import { EXAMPLES, type Example } from './examples.js';
import { parseHex } from './hex.js';
import { FIRST_NAME, LayoutFiles } from './layout-files.js';
import { type Role, onDrop, readFiles, unpacked } from './opening.js';
import { OptionsForm } from './options-form.js';
import { Results } from './results.js';
import { type Kept, keep } from './storage.js';
import { Failure, type WorkerClient } from './worker-client.js';

const PAUSE_MS = 100;

/** Joins the parts of the page, and reads the data anew after each change. */
export class Playground {
  private readonly layout: LayoutFiles;
  private readonly form: OptionsForm;
  private readonly box: DataBox;
  private readonly advice: Advice;
  private readonly results: Results;
  private readonly keepsData = byId<HTMLInputElement>('keep-data');
  private readonly typeList = byId<HTMLSelectElement>('type');
  private readonly exampleList = byId<HTMLSelectElement>('example');
  /** The type that the user has chosen, if any. */
  private type = '';
  /** The data as it was last saved to a file. */
  private saved: Uint8Array | undefined;
  /** Counts the changes, so that work on an earlier one stops. */
  private turn = 0;

  constructor(
    private readonly worker: WorkerClient,
    { controls, names }: { controls: readonly FlagControl[]; names: readonly string[] },
  ) {
    const update = (): void => this.update();
    this.layout = new LayoutFiles(names, update);
    this.form = new OptionsForm(controls, () => (this.box.followCharset(), update()));
    this.box = new DataBox(worker, () => this.form.options['--charset'] ?? 'utf-8', update);
    this.advice = new Advice(this.form, () =>
      this.attempt(async () => this.setData(await unpacked(this.box.data))),
    );
    this.results = new Results(worker, this.advice, this.box);
    this.listen();
  }

  start({ setup, data }: Kept): void {
    if (setup === undefined) return this.showExample(EXAMPLES[0]);
    const example = EXAMPLES.find(({ source }) => source === setup.files[0].text);
    this.type = setup.type;
    this.keepsData.checked = data !== undefined;
    this.layout.set(setup.files, setup.main);
    this.form.options = setup.options;
    this.setData(data ?? { bytes: parseHex(example?.hex ?? '') });
  }

  private listen(): void {
    const { exampleList, typeList, box } = this;
    onDrop((files) => this.open(files, undefined));
    for (const role of ['layout', 'data'] as const) {
      const input = byId<HTMLInputElement>(`open-${role}`);
      input.onchange = () => this.open([...input.files!], role).finally(() => (input.value = ''));
    }
    exampleList.append(...EXAMPLES.map(({ name }) => new Option(name)));
    exampleList.onchange = () => {
      const example = EXAMPLES[exampleList.selectedIndex - 1];
      const hasWork = this.layout.hasWork || box.data.name !== undefined || box.data.isChanged;
      if (example && (!hasWork || confirm('Replace your layout and your data with this example?')))
        this.showExample(example);
      else exampleList.selectedIndex = 0;
    };
    typeList.onchange = () => ((this.type = typeList.value), this.update());
    this.keepsData.onchange = () => this.update();
    byId('clear-data').onclick = () => this.mayReplaceData() && this.setData({ bytes: new Uint8Array(0) });
    byId('guess').onclick = () => this.attempt(() => this.guess());
    for (const format of ['jsonl', 'csv'] as const)
      byId(`save-${format}`).onclick = () => this.attempt(() => this.convert(format));
    byId('save-data').onclick = () => {
      this.saved = box.data.bytes;
      download(box.data.name ?? 'data.bin', new Blob([box.data.bytes as BlobPart]));
    };
    addEventListener(
      'beforeunload',
      (event) => this.hasUnsavedChanges && !this.keepsData.checked && event.preventDefault(),
    );
  }

  private get setup(): Setup {
    return { files: this.layout.files, main: this.layout.main, type: this.type, options: this.form.options };
  }

  private get hasUnsavedChanges(): boolean {
    const { isChanged, bytes } = this.box.data;
    return isChanged === true && bytes !== this.saved && bytes.length > 0;
  }

  private mayReplaceData(): boolean {
    return !this.hasUnsavedChanges || confirm('Replace the data, and lose your changes to it?');
  }

  private setData(data: Data): void {
    this.results.forgetChoice();
    this.box.set(data);
  }

  private showExample({ source, hex, options = {} }: Example): void {
    this.type = '';
    this.report('');
    this.layout.set([{ name: FIRST_NAME, text: source }], FIRST_NAME);
    this.form.options = options;
    this.setData({ bytes: parseHex(hex) });
  }

  /** What has come of the last thing that the user pressed or dropped. */
  private report(message: string, isBad = false): void {
    byId('report').className = isBad ? 'error' : '';
    this.advice.show(byId('report'), message);
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    this.report('');
    await work().catch((error: Error) => this.report(error.message, true));
  }

  private open(files: readonly File[], role: Role | undefined): Promise<void> {
    return this.attempt(async () => {
      const { layouts, data } = await readFiles(files, role, this.worker);
      // The options of an example say nothing of the user's own layout.
      const {
        files: [first],
        options: own,
      } = this.setup;
      const isExample = EXAMPLES.some(
        ({ source, options }) => source === first.text && JSON.stringify(options) === JSON.stringify(own),
      );
      if (layouts.length > 0 && isExample) this.form.options = {};
      this.layout.add(layouts);
      if (data && this.mayReplaceData()) this.setData(data);
      this.exampleList.selectedIndex = 0;
    });
  }

  private async guess(): Promise<void> {
    await this.worker.makeWay(this.box.data.bytes);
    const { kept, found, report } = await this.worker.call('guess', this.setup);
    this.form.options = kept;
    for (const [, flag, value] of found.matchAll(/(--\S+)(?: (?!--)(\S+))?/g)) this.advice.follow(flag, value);
    this.results.forgetChoice();
    this.report(`Guessed: ${found || 'no further flags'}\n${report}`);
  }

  private async convert(format: 'jsonl' | 'csv'): Promise<void> {
    const { output, complaint } = await this.worker.call('convert', format);
    const name = `${stemOf(this.box.data.name ?? 'data')}.${format}`;
    download(name, output);
    this.report([`Saved ${name}.`, complaint].join(' ').trim());
  }

  private showProblem(problem: Problem | undefined, warnings: readonly string[] = []): void {
    const element = byId('problem');
    element.className = problem ? 'error' : 'warning';
    this.advice.show(element, problem?.message ?? warnings.join('\n'));
    this.layout.mark(problem);
    if (problem?.line === undefined) return;
    const file = this.layout.files.length > 1 ? ` of ${this.layout.fileOf(problem)}` : '';
    element.prepend(
      make(
        'button',
        { className: 'advice', onclick: () => this.layout.goTo(problem) },
        `Line ${problem.line}${file}`,
      ),
      ' ',
    );
  }

  private update(): void {
    const turn = ++this.turn;
    const isCurrent = (): boolean => turn === this.turn;
    this.results.setStale(true);
    setTimeout(async () => {
      if (!isCurrent()) return;
      try {
        await this.read(isCurrent);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        if (isCurrent()) this.showProblem(error.problem);
      }
    }, PAUSE_MS);
  }

  private async read(isCurrent: () => boolean): Promise<void> {
    const { setup, worker, box } = this;
    this.form.showFor(this.layout.kind);
    keep({ setup, data: this.keepsData.checked ? box.data : undefined }).catch((error: Error) =>
      this.report(`This browser keeps nothing over a reload: ${error.message}`, true),
    );
    if (box.hasMistake) return;
    await worker.makeWay(box.data.bytes);
    if (!isCurrent()) return;
    const { types, type, warnings, command } = await worker.call('open', setup);
    if (!isCurrent()) return;
    this.showProblem(undefined, warnings);
    this.typeList.replaceChildren(...types.map((name) => new Option(name, name, false, name === type)));
    byId('type-label').hidden = types.length < 2;
    byId('command').textContent = command;
    await this.results.read(isCurrent);
  }
}
