// Does on the playground what a user would, and gives each test a fresh page.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { launchChromium } from '../../../scripts/browsers.mjs';
import { runNode } from '../../support/processes.js';

export const PAGE = 'build/playground/index.html';

export let page;
/** The questions that the page has asked, and what the user will answer. */
export const dialogs = { asked: [], answer: true };

export function usePlayground() {
  let browser, errors;
  beforeAll(async () => {
    runNode(['scripts/playground.mjs']);
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    page.setDefaultTimeout(20_000);
    errors = [];
    Object.assign(dialogs, { asked: [], answer: true });
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('dialog', (dialog) => {
      dialogs.asked.push(dialog.message());
      const { answer } = dialogs;
      return answer ? dialog.accept(answer === true ? undefined : answer) : dialog.dismiss();
    });
    await page.goto(pathToFileURL(PAGE).href);
    await valueOf('id').toBe('300');
  });
  afterEach(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
}

export const soon = (get) => expect.poll(() => get().catch(String), { timeout: 20_000 });
export const textOf = (selector) => soon(() => page.textContent(selector, { timeout: 500 }));
export const valueOf = (path) => textOf(`#view:not(.stale) #tree [title="${path}"] .value`);
export const count = () => textOf('#view:not(.stale) #count');
export const problem = () => textOf('#problem');
export const layoutText = async () => (await page.locator('.cm-line').allTextContents()).join('\n');
export const press = (name) => page.getByRole('button', { name, exact: true }).first().click();

export async function write(source) {
  await page.click('.cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

export const fileAt = (path) => ({ [basename(path)]: readFileSync(path) });
export const examples = (...names) => Object.assign({}, ...names.map((name) => fileAt(`examples/files/${name}`)));

/** `files` are contents by name. Each is repeated `times`, and `more` bytes follow. Returns whether the page took them. */
export function drop(files, { on = '.cm-content', times = 1, more = [] } = {}) {
  const contents = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  return page.locator(on).evaluate(
    (target, [all, copies, tail]) => {
      const dataTransfer = new DataTransfer();
      for (const [name, content] of all) {
        const bytes = new Uint8Array(content.length * copies);
        for (let at = 0; at < bytes.length; at += content.length) bytes.set(content, at);
        dataTransfer.items.add(new File([bytes, Uint8Array.from(tail)], name));
      }
      const options = { dataTransfer, bubbles: true, cancelable: true, composed: true };
      return ['dragover', 'drop'].every((kind) => !target.dispatchEvent(new DragEvent(kind, options)));
    },
    [contents, times, more],
  );
}

export async function saved(button) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(button)]);
  return readFileSync(await download.path());
}

export async function change(path, text) {
  await page.click(`#tree [title="${path}"]`);
  await textOf('#value-path').toBe(path);
  await page.fill('#value', text);
  await page.keyboard.press('Enter');
}
