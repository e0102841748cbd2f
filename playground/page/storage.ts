// What is kept over a reload. It stays in this browser.
import { del, get, set } from 'idb-keyval';
import type { Setup } from '../messages.js';
import type { Data } from './data-box.js';

const [SETUP, DATA] = ['byteplan-setup', 'byteplan-data'];

export interface Kept {
  readonly setup: Setup | undefined;
  readonly data: Data | undefined;
}

export async function loadKept(): Promise<Kept> {
  try {
    return { setup: await get(SETUP), data: await get(DATA) };
  } catch {
    // `keep` will say that this browser has no storage.
    return { setup: undefined, data: undefined };
  }
}

let keptData: Data | undefined | null = null;

/** Without `data`, any that was kept is deleted. */
export async function keep({ setup, data }: Kept): Promise<void> {
  const isNew = data !== keptData;
  keptData = data;
  await Promise.all([set(SETUP, setup), isNew && (data ? set(DATA, data) : del(DATA))]);
}
