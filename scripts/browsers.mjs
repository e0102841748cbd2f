import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import puppeteer from 'puppeteer-core';

function pathOf(program, variable) {
  const onPath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
  const path = process.env[variable] ?? onPath;
  if (path === undefined) throw new Error(`put ${program} on PATH, or set ${variable} to a browser`);
  return path;
}

export const launchChromium = () =>
  chromium.launch({ executablePath: pathOf('chromium', 'CHROMIUM'), args: ['--disable-gpu', '--disable-quic'] });

/** Playwright drives only a Firefox of its own. */
export const launchFirefox = () =>
  puppeteer.launch({ browser: 'firefox', executablePath: pathOf('firefox-esr', 'FIREFOX') });
