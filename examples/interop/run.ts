// Builds the three clients and runs each against its server. Needs gcc, javac, java and python3.
import { execFile } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { servers } from './server.js';

const cwd = fileURLToPath(new URL('.', import.meta.url));
const built = fileURLToPath(new URL('../../build/interop', import.meta.url));
const portOf = (name: keyof typeof servers) => String((servers[name].address() as AddressInfo).port);

async function run(command: string, ...args: string[]) {
  process.stdout.write((await promisify(execFile)(command, args, { cwd, timeout: 120_000 })).stdout);
}

try {
  mkdirSync(built, { recursive: true });
  await run('gcc', '-Wall', '-Werror', '-o', `${built}/client`, 'client.c');
  await run(`${built}/client`, portOf('c'));
  await run('javac', '-d', built, 'Client.java');
  await run('java', '-cp', built, 'Client', portOf('java'));
  await run('python3', 'client.py', portOf('python'));
} finally {
  for (const server of Object.values(servers)) server.close();
}
