/** Receives bodies as bytes, within a limit on each and on all together. */
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { type CordonError, malformed, refusal } from '../../model/errors.js';
import { pastLimit } from '../../model/limits.js';
import type { Settings } from '../../service/settings.js';
import type { App } from '../context.js';

/** Bodies up to this size are always let in: they are what keeps the service in use while large ones wait. */
export const SMALL_BODY_BYTES = 64 * 1024;
/** A body that is slower than this gives up its room. */
const [LEAST_BYTES_IN_A_PERIOD, PERIOD_SECONDS] = [16 * 1024, 30];

const releases = new WeakMap<FastifyRequest, () => void>();

export function receiveBodies(app: App, { MAX_BODY_BYTES, MAX_PENDING_BYTES }: Settings): void {
  let pending = 0;

  function receive(
    request: FastifyRequest,
    stream: IncomingMessage,
    done: (error: Error | null, body?: Buffer) => void,
  ): void {
    let reserved = 0;
    function refusalOf(size: number): CordonError | undefined {
      if (size > MAX_BODY_BYTES) return pastLimit('The size of the body in bytes', MAX_BODY_BYTES, 'MAX_BODY_BYTES');
      if (size <= Math.max(reserved, SMALL_BODY_BYTES)) return undefined;
      if (pending > reserved && pending - reserved + size > MAX_PENDING_BYTES) {
        return refusal(
          503,
          'busy',
          `Bodies under way are at their limit of ${MAX_PENDING_BYTES} bytes (MAX_PENDING_BYTES). Try again later.`,
        );
      }
      return undefined;
    }
    releases.set(request, () => {
      pending -= reserved;
      reserved = 0;
    });

    const declared = Number(request.headers['content-length'] ?? 0);
    const refused = refusalOf(declared);
    if (refused) {
      done(refused);
      return;
    }
    // With its length known, a large body is copied piece by piece, and not all at once when it ends. The system
    // gives memory only to what is written, so only what has arrived counts as pending.
    const whole = declared > SMALL_BODY_BYTES ? Buffer.allocUnsafeSlow(declared) : undefined;
    const chunks: Buffer[] = [];
    let received = 0;
    let receivedBefore = 0;
    const pace = setInterval(() => {
      if (received - receivedBefore < LEAST_BYTES_IN_A_PERIOD)
        finish(refusal(408, 'upload-stalled', `The body has all but stopped arriving for ${PERIOD_SECONDS} seconds.`));
      receivedBefore = received;
    }, 1000 * PERIOD_SECONDS).unref();
    function finish(error: Error | null): void {
      clearInterval(pace);
      stream.off('data', onData).off('end', onEnd).off('error', onError);
      done(error, error ? undefined : (whole?.subarray(0, received) ?? Buffer.concat(chunks)));
    }
    function onData(chunk: Buffer): void {
      if (whole) chunk.copy(whole, received);
      else chunks.push(chunk);
      received += chunk.length;
      const overflow = refusalOf(received);
      if (overflow) finish(overflow);
      else if (received > SMALL_BODY_BYTES) {
        pending += received - reserved;
        reserved = received;
      }
    }
    const onEnd = (): void => finish(null);
    const onError = (): void => finish(malformed('', 'The body was cut off.'));
    stream.on('data', onData).on('end', onEnd).on('error', onError);
  }

  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', receive);
  // Every request ends in an answer, also when its caller has gone.
  app.addHook('onSend', (request, _reply, payload, done) => {
    releaseBody(request);
    done(null, payload);
  });
}

export function bodyBytes(request: FastifyRequest): Uint8Array {
  return request.body instanceof Uint8Array ? request.body : new Uint8Array();
}

/** For a request that lives on after it is done with its body. */
export function releaseBody(request: FastifyRequest): void {
  request.body = undefined;
  releases.get(request)?.();
}
