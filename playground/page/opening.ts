// Files that are dropped or chosen.
import { printable } from '../../src/errors/show.js';
import { MOST_SOURCE_BYTES } from '../../src/imported/limits.js';
import { gunzipped } from '../gunzip.js';
import { kindOfName, kindOfText } from '../language.js';
import { type LayoutFile, MOST_DATA_BYTES } from '../messages.js';
import type { Data } from './data-box.js';
import type { WorkerClient } from './worker-client.js';

/** A larger file without a layout's ending is data. */
const MOST_SNIFFED_BYTES = 2 ** 20;
const TOO_LARGE = 'is larger than 256 MiB; use the command byteplan';

export type Role = 'layout' | 'data';

/** Sorts files into those of a layout and the data. Without a `role`, a copybook is known by its text, under any name. */
export async function readFiles(
  files: readonly File[],
  role: Role | undefined,
  worker: WorkerClient,
): Promise<{ layouts: LayoutFile[]; data: Data | undefined }> {
  const layouts: LayoutFile[] = [];
  const all: Data[] = [];
  for (const file of files) {
    const { name, size } = file;
    const isLayout = role ? role === 'layout' : kindOfName(name) !== undefined;
    if (isLayout && size > MOST_SOURCE_BYTES)
      throw new Error(`${printable(name)} is too large for a layout. If it is data, press Open under Data.`);
    if (size > MOST_DATA_BYTES) throw new Error(`${printable(name)} ${TOO_LARGE}.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text =
      isLayout || (!role && size <= MOST_SNIFFED_BYTES) ? await worker.call('textOfFile', name, bytes) : '';
    if (isLayout || kindOfText(text) === 'copybook') layouts.push({ name, text, bytes });
    else all.push({ name, bytes });
  }
  if (all.length > 1)
    throw new Error(
      `The page reads one file of data at a time, and these are no layouts: ${printable(all.map(({ name }) => name).join(', '))}.`,
    );
  return { layouts, data: all[0] };
}

export async function unpacked({ bytes, name }: Data): Promise<Data> {
  const parts: BlobPart[] = [];
  let size = 0;
  for await (const chunk of gunzipped([bytes])) {
    if ((size += chunk.length) > MOST_DATA_BYTES) throw new Error(`Unpacked, the data ${TOO_LARGE}.`);
    parts.push(chunk as BlobPart);
  }
  return { name: name?.replace(/\.gz$/i, ''), bytes: new Uint8Array(await new Blob(parts).arrayBuffer()) };
}

/** It takes files before the editor does, which would paste them as text. */
export function onDrop(use: (files: File[]) => void): void {
  const listener = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') use([...event.dataTransfer.files]);
  };
  for (const kind of ['dragover', 'drop'] as const) addEventListener(kind, listener, { capture: true });
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? document.body.classList.remove('dropping'));
}
