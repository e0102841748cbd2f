import { plural, printable, toHex } from '../src/errors/show.js';
import { fromHex } from '../src/text/hex.js';
import { Editor } from './editor.js';
import { EXAMPLES, type Example } from './examples.js';
import { languageOf } from './language.js';
import type { Outcome, Settings } from './messages.js';
import { Runner } from './runner.js';

const PAUSE_MS = 120;
/** More than this is not shown as hex to edit. */
const MOST_EDITED_BYTES = 4096;
const MOST_FILE_BYTES = 2 ** 28;
const LAYOUT_FILE = /\.(?:[cm]?js|cpy|cbl|cob|copy|xml)$/i;
const DEFAULTS: Settings = { charset: 'utf-8', endian: 'big', framing: 'none', record: 1 };

const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const [exampleList, typeList] = ['example', 'type'].map((id) => element<HTMLSelectElement>(id));
const hexBox = element<HTMLTextAreaElement>('hex');
const fileInput = element<HTMLInputElement>('file');
const options = element<HTMLFormElement>('options');
const view = element('view');
const field = (name: string): HTMLInputElement => options.elements.namedItem(name) as HTMLInputElement;

/** `undefined` while the hex is wrong. */
let bytes: Uint8Array | undefined;
/** The type that the user has chosen, if any. */
let chosenType = '';
let pause: ReturnType<typeof setTimeout> | undefined;

/** The new page loads unseen and then takes the old one's place, so that typing does not flicker. */
function showPage(page: string): void {
  const frame = Object.assign(document.createElement('iframe'), {
    title: 'The fields and their bytes',
    srcdoc: page,
  });
  frame.sandbox.add('allow-scripts');
  frame.addEventListener('load', () => {
    while (frame.previousElementSibling) frame.previousElementSibling.remove();
  });
  view.append(frame);
}

function show({ types, type, page, problem, warnings }: Outcome): void {
  if (type !== undefined) {
    typeList.replaceChildren(...types.map((name) => new Option(name, name, false, name === type)));
    element('type-label').hidden = types.length < 2;
  }
  const textContent = problem ?? warnings.join('\n');
  Object.assign(element('problem'), {
    textContent,
    hidden: textContent === '',
    className: problem ? '' : 'warning',
  });
  view.classList.toggle('stale', page === undefined);
  if (page !== undefined) showPage(page);
}

const runner = new Runner((outcome) => bytes && show(outcome));
const editor = new Editor(element('editor'), update);

function update(): void {
  clearTimeout(pause);
  pause = setTimeout(() => {
    const source = editor.text;
    element('language').textContent = languageOf(source);
    if (bytes === undefined)
      return show({ types: [], warnings: [], problem: 'The data must be pairs of hex digits.' });
    const settings = {
      charset: field('charset').value.trim() || DEFAULTS.charset,
      endian: field('endian').value,
      framing: field('framing').value,
      record: Math.max(1, Math.floor(field('record').valueAsNumber) || 1),
    } as Settings;
    runner.run({ source, type: chosenType, settings, bytes });
  }, PAUSE_MS);
}

function setData(data: Uint8Array, name: string): void {
  bytes = data;
  hexBox.hidden = data.length > MOST_EDITED_BYTES;
  hexBox.value = hexBox.hidden ? '' : toHex(data, ' ');
  element('file-name').textContent = name;
  update();
}

function setLayout(source: string): void {
  chosenType = '';
  editor.text = source;
}

function showExample({ source, hex, settings }: Example): void {
  for (const [name, value] of Object.entries({ ...DEFAULTS, ...settings })) field(name).value = String(value);
  setLayout(source);
  setData(fromHex(hex.replaceAll(' ', ''))!, 'or drop one here, or edit the hex');
}

async function open(file: File): Promise<void> {
  const name = printable(file.name);
  try {
    if (file.size > MOST_FILE_BYTES) throw new Error('it is larger than 256 MiB; use byteplan explain');
    if (LAYOUT_FILE.test(file.name)) return setLayout(await file.text());
    field('record').value = '1';
    setData(new Uint8Array(await file.arrayBuffer()), `${name}, ${plural(file.size, 'byte')}`);
  } catch (error) {
    show({ types: [], warnings: [], problem: `${name} cannot be opened: ${(error as Error).message}` });
  }
}

/** It takes files before the editor does, which would paste them as text. */
function onFiles(kind: 'dragover' | 'drop', use: (files: FileList) => void): void {
  const listener = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', kind === 'dragover');
    use(event.dataTransfer.files);
  };
  addEventListener(kind, listener, { capture: true });
}

onFiles('dragover', () => {});
onFiles('drop', (files) => Array.from(files, open));
addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? document.body.classList.remove('dropping'));
fileInput.addEventListener('change', () => {
  Array.from(fileInput.files!, open);
  fileInput.value = '';
});
hexBox.addEventListener('input', () => {
  bytes = fromHex(hexBox.value.replace(/0x|[\s,]/g, ''));
  update();
});
typeList.addEventListener('change', () => {
  chosenType = typeList.value;
  update();
});
options.addEventListener('input', update);
options.addEventListener('submit', (event) => event.preventDefault());
exampleList.append(...EXAMPLES.map(({ name }) => new Option(name)));
exampleList.addEventListener('change', () => showExample(EXAMPLES[exampleList.selectedIndex]));
showExample(EXAMPLES[0]);
