/** A trace on disk, or in memory, as the simulator reads it. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { TraceOptions } from '../../core/api/trace.ts';
import { chunks } from '../../core/util/bytes.ts';
import { badTrace, type TraceFile } from '../../sim/trace/lines.ts';

const CHUNK_BYTES = 65_536;
const FAULTS: Record<string, string> = { ENOENT: 'does not exist', EACCES: 'may not be read' };
/** BonnMotion writes gzip, and SocioPatterns publishes it. It is unpacked in memory, up to this size. */
const MAX_UNPACKED_MIB = 256;

export function traceInMemory(name: string, bytes: Uint8Array, options?: TraceOptions): TraceFile {
  return unpacked({ name, options, chunks: () => chunks(bytes, CHUNK_BYTES) });
}

export function traceOnDisk(path: string, options?: TraceOptions): TraceFile {
  const file: TraceFile = {
    name: basename(path),
    options,
    *chunks() {
      const descriptor = open(path, file);
      try {
        for (;;) {
          const chunk = new Uint8Array(CHUNK_BYTES);
          const length = readSync(descriptor, chunk);
          if (length === 0) return;
          yield chunk.subarray(0, length);
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
  return unpacked(file);
}

function unpacked(file: TraceFile): TraceFile {
  const [head] = file.chunks();
  if (head?.[0] !== 0x1f || head[1] !== 0x8b) return file;
  try {
    const bytes = gunzipSync(Buffer.concat([...file.chunks()]), {
      maxOutputLength: MAX_UNPACKED_MIB * 2 ** 20,
    });
    return { ...file, chunks: () => chunks(bytes, CHUNK_BYTES) };
  } catch (error) {
    const large = error instanceof RangeError;
    throw badTrace(file, large ? `holds over ${MAX_UNPACKED_MIB} MiB: unpack it first` : 'is damaged gzip');
  }
}

function open(path: string, file: TraceFile): number {
  try {
    if (statSync(path).isFile()) return openSync(path, 'r');
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw badTrace({ ...file, name: path }, FAULTS[code] ?? `could not be opened (${code})`);
  }
  throw badTrace(file, 'must be a file, not a folder or a pipe, because it is read more than once');
}
