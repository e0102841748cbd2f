import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  if (executablePath === undefined) throw new Error('put chromium on PATH, or set CHROMIUM to a browser');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
