/** Ways to answer that keep large documents from holding up the event loop. */
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import { asBuffer } from '../formats/text/encodings.js';

export const JSON_TYPE = 'application/json; charset=utf-8';
const CHUNK_CHARACTERS = 128 * 1024;

/** Sends `envelope` with a stored document as one more field, without parsing the document. */
export function sendWithDocument(
  reply: FastifyReply,
  envelope: object,
  field: string,
  document: Uint8Array,
): FastifyReply {
  const parts = [
    Buffer.from(`${JSON.stringify(envelope).slice(0, -1)},"${field}":`),
    asBuffer(document),
    Buffer.from('}'),
  ];
  reply.type(JSON_TYPE).header('content-length', parts[0].length + document.length + 1);
  return reply.send(document.length > CHUNK_CHARACTERS ? Readable.from(parts) : Buffer.concat(parts));
}

/** Sends a short text at once, and a long one in chunks with other requests served in between. */
export function sendPieces(reply: FastifyReply, pieces: Iterator<string>): FastifyReply {
  function nextChunk(): string {
    let chunk = '';
    for (let piece = pieces.next(); !piece.done; piece = pieces.next()) {
      chunk += piece.value;
      if (chunk.length >= CHUNK_CHARACTERS) break;
    }
    return chunk;
  }
  async function* chunksFrom(first: string): AsyncGenerator<string> {
    for (let chunk = first; chunk !== ''; chunk = nextChunk()) {
      yield chunk;
      await nextTurn();
    }
  }
  const first = nextChunk();
  return reply.send(first.length < CHUNK_CHARACTERS ? first : Readable.from(chunksFrom(first), { objectMode: false }));
}
