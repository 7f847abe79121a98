/** How requests are read. Queries are converted from text; bodies are never coerced. */
import { webcrypto } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { Static, TSchema } from 'typebox';
import { readJson } from '../../formats/text/json.js';
import { CordonError } from '../../model/errors.js';
import { pastLimit } from '../../model/limits.js';
import { validate, validateText } from '../../model/validate.js';
import type { Creation } from '../../service/create.js';
import { inputLimits, type Settings } from '../../service/settings.js';
import type { App } from '../context.js';
import { bodyBytes, SMALL_BODY_BYTES } from './bodies.js';

export function readRequestsStrictly(app: App): void {
  app.setValidatorCompiler(({ schema, httpPart }) => (value: unknown) => {
    // A body can be large, so its route has it parsed and validated in a worker, against this same schema.
    if (httpPart === 'body') return true;
    try {
      return { value: validateText(schema as TSchema, value) };
    } catch (error) {
      if (error instanceof CordonError) return { error };
      throw error;
    }
  });
  // Response schemas document; they never drop or change a field.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
}

/** For bodies of a few fields. An empty body is `{}`. */
export function smallBody<S extends TSchema>(request: FastifyRequest, schema: S, settings: Settings): Static<S> {
  const bytes = bodyBytes(request);
  if (bytes.length > SMALL_BODY_BYTES)
    throw pastLimit('The size of the body in bytes', SMALL_BODY_BYTES, 'fixed for this route');
  return validate(
    schema,
    bytes.length === 0 ? {} : readJson(bytes, { ...inputLimits(settings), bodyBytes: SMALL_BODY_BYTES }),
  );
}

async function sha256(content: string | Uint8Array): Promise<string> {
  const bytes = (typeof content === 'string' ? Buffer.from(content) : content) as Uint8Array<ArrayBuffer>;
  return Buffer.from(await webcrypto.subtle.digest('SHA-256', bytes)).toString('hex');
}

/** `contents` is all that decides what the request creates. */
export async function creationOf(request: FastifyRequest, ...contents: (string | Uint8Array)[]): Promise<Creation> {
  const key = request.headers['idempotency-key'];
  if (key === undefined) return {};
  const fingerprint = await sha256((await Promise.all(contents.map(sha256))).join());
  return { receipt: { key: await sha256(`${request.routeOptions.url} ${key}`), fingerprint } };
}
