import { createGunzip } from 'node:zlib';
import { DecodeError, type ErrorCode } from '../../errors/errors.js';
import { BrokenInput } from '../terminal.js';

/** What the chunks of a gzip file stand for. Zeros may follow it, as on a tape. */
export async function* gunzipped(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const gunzip = createGunzip({ chunkSize: 1 << 16 });
  let [fed, given] = [0, 0];
  const broken = (code: ErrorCode, reason: string): DecodeError =>
    new BrokenInput(reason, { code, path: '', offset: given });

  async function feed(): Promise<void> {
    for await (const chunk of chunks) {
      if (fed === 0 && chunk[0] !== 0x1f) throw broken('invalid-value', 'the input is no gzip file; drop --gunzip');
      // The chunk's memory is used again, so zlib must be done with it.
      if (gunzip.bytesWritten === fed) await new Promise((resolve) => gunzip.write(chunk, resolve));
      if (gunzip.destroyed && !gunzip.readableEnded) return;
      // zlib stops at a zero behind the data, and says nothing of what follows.
      if (chunk.subarray(Math.max(0, gunzip.bytesWritten - fed)).some((byte) => byte !== 0))
        throw broken(
          'trailing-bytes',
          `other data follows the gzip data, which ends at byte ${gunzip.bytesWritten}`,
        );
      fed += chunk.length;
    }
    if (fed === 0) throw broken('short-input', 'the gzip file is empty');
    gunzip.end();
  }

  const feeding = feed();
  feeding.catch((error: Error) => gunzip.destroy(error));
  try {
    for await (const chunk of gunzip as AsyncIterable<Uint8Array>) {
      given += chunk.length;
      yield chunk;
    }
    await feeding;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    throw code === 'Z_BUF_ERROR'
      ? broken('short-input', 'the gzip file is cut short')
      : broken('invalid-value', `the gzip file is damaged: ${message}`);
  }
}
