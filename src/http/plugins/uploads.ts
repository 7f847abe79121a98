/** Takes the files, and any options, out of a raw or multipart body. */
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import type { FastifyRequest } from 'fastify';
import type { NetworkFiles } from '../../formats/read/read-network.js';
import { malformed } from '../../model/errors.js';
import { ImportOptions } from '../../model/import.js';
import { validateText } from '../../model/validate.js';
import { quote } from '../../model/wording.js';
import { bodyBytes } from './bodies.js';

const SLICE_BYTES = 2 ** 20;
const MOST_PARTS = 32;
const NODE_FIELD = /^(?:node|coord)/i;

interface Part {
  field: string;
  filename?: string;
  chunks: Buffer[];
}

export async function readUpload(request: FastifyRequest): Promise<{ files: NetworkFiles; options: ImportOptions }> {
  const options = { ...(request.query as object) };
  if (!/^multipart\/form-data/i.test(request.headers['content-type'] ?? ''))
    return { files: { network: bodyBytes(request) }, options };

  const parts = await readParts(request).catch((error: Error) => {
    throw malformed('', `The multipart body cannot be read, and may have been cut off: ${error.message}.`);
  });
  const files: Partial<NetworkFiles> = {};
  const isOption = ({ field, filename }: Part): boolean =>
    filename === undefined && !['file', 'network', 'nodes'].includes(field);
  const uploads = parts.filter((part) => !isOption(part) && (part.chunks.length > 0 || part.filename));
  for (const { field, filename = '', chunks } of uploads) {
    const byFilename =
      uploads.length > 1 && !uploads.some((part) => NODE_FIELD.test(part.field)) && /node/i.test(filename);
    const role = NODE_FIELD.test(field) || byFilename ? 'nodes' : 'network';
    if (files[role]) throw malformed('/file', 'Send one network file as "file", and at most one node file as "nodes".');
    files[role] = Buffer.concat(chunks);
  }
  for (const { field, chunks } of parts.filter(isOption)) {
    if (Object.hasOwn(options, field))
      throw malformed(`/${field}`, `The option ${quote(field)} is given twice; keep one.`);
    Object.assign(options, { [field]: Buffer.concat(chunks).toString() });
  }
  if (!files.network) throw malformed('/file', 'The network file is missing; send it as the part "file".');
  return { files: { ...files, network: files.network }, options: validateText(ImportOptions, options) };
}

function readParts(request: FastifyRequest): Promise<Part[]> {
  const body = bodyBytes(request);
  async function* slices(): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < body.length; start += SLICE_BYTES) {
      yield body.subarray(start, start + SLICE_BYTES);
      await nextTurn();
    }
  }
  return new Promise((resolve, reject) => {
    const parts: Part[] = [];
    // Every part is read as a file, because a field that is too long would be cut short in silence.
    const parser = new Busboy({
      headers: request.headers as BusboyHeaders,
      isPartAFile: () => true,
      limits: { parts: MOST_PARTS },
    });
    parser.on('file', (field, stream, filename) => {
      const chunks: Buffer[] = [];
      parts.push({ field, filename, chunks });
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
    });
    parser.on('partsLimit', () => reject(new Error(`it has more than ${MOST_PARTS} parts`)));
    parser.on('error', reject).on('finish', () => resolve(parts));
    if (body.length === 0) resolve(parts);
    else Readable.from(slices()).pipe(parser);
  });
}
