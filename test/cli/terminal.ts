import { Readable, Writable } from 'node:stream';

/** `work` gets a terminal with this input, and gives an exit code. */
export async function onTerminal(work, input: unknown = '', { tty = {}, env = {} } = {}) {
  const written = { stdout: [], stderr: [] };
  const sink = (name) =>
    Object.assign(new Writable({ write: (chunk, _, done) => (written[name].push(Buffer.from(chunk)), done()) }), {
      isTTY: tty[name],
    });
  const stdin = Object.assign(Readable.from(input[Symbol.asyncIterator] ? input : [Buffer.from(input)]), {
    isTTY: tty.stdin,
  });
  const code = await work({ stdin, stdout: sink('stdout'), stderr: sink('stderr'), env });
  return { code, bytes: Buffer.concat(written.stdout), out: written.stdout.join(''), err: written.stderr.join('') };
}
