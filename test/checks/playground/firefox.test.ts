import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { launchFirefox } from '../../../scripts/browsers.mjs';
import { runNode } from '../../support/processes.js';
import { PAGE, soon } from './user.js';

test('in Firefox: a class, a mistake, a host file, guess, a change and a reload', async () => {
  runNode(['scripts/playground.mjs']);
  const browser = await launchFirefox();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const textOf = (selector) => soon(() => page.$eval(selector, (element) => element.value ?? element.textContent));
  const valueOf = (path) => textOf(`#view:not(.stale) #inspector >>> [title="${path}"] .value`);
  async function typeInto(selector, text) {
    await page.click(selector);
    await page.keyboard.down('Control');
    await page.keyboard.press('a');
    await page.keyboard.up('Control');
    await page.keyboard.type(text);
  }
  const open = async (role, name) => (await page.$(`#open-${role}`)).uploadFile(resolve('examples/files', name));

  await page.setViewport({ width: 1400, height: 800 });
  await page.goto(pathToFileURL(PAGE).href);
  await valueOf('id').toBe('300');
  await typeInto('.cm-content', 'class A { @ByteProperty(u17) n!: number }');
  await textOf('#problem').toMatch(/^Line 1 .*u17 is not defined/);
  await typeInto('.cm-content', 'class A { @ByteProperty(u16) n!: number }');
  await valueOf('n').toBe(String(0x5448));

  await open('layout', 'accounts.cpy');
  await textOf('#language').toBe('COBOL copybook');
  await open('data', 'accounts.dat');
  await textOf('#data-name').toContain('accounts.dat');
  await page.click('#guess');
  await valueOf('holder').toBe('"ADA"');
  await page.click('#inspector >>> [title="holder"]');
  await textOf('#value').toBe('ADA');
  await typeInto('#value', 'EVE');
  await page.click('#change');
  await textOf('#data').toContain('c5 e5 c5');

  await page.click('#keep-data');
  await sleep(1000);
  await page.reload();
  await valueOf('holder').toBe('"EVE"');
  await page.screenshot({ path: 'build/playground/firefox.png' });
  expect(errors).toEqual([]);
});
