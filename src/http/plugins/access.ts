/** Who may ask, and how often. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import rateLimit from '@fastify/rate-limit';
import type { FastifyRequest } from 'fastify';
import { refusal } from '../../model/errors.js';
import { quote } from '../../model/wording.js';
import { commaList, isLoopback, type Settings } from '../../service/settings.js';
import type { App } from '../context.js';

const RATE_WINDOW_MILLISECONDS = 60_000;
const NO_KEY = -1;

function needsKey(url: string): boolean {
  return url.startsWith('/v1') || url.startsWith('/metrics');
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Compares hashes, which are of one length, and all of them, so that the time taken tells nothing. */
function keyFinder(keys: readonly string[]): (request: FastifyRequest) => number {
  const digests = keys.map(digest);
  return ({ headers }) => {
    if (digests.length === 0) return NO_KEY;
    const given = digest(/^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '');
    return digests.reduce((found, known, position) => (timingSafeEqual(given, known) ? position : found), NO_KEY);
  };
}

/** Without keys, any web page that a planner opens could reach this server, directly or by rebinding its own name. */
function browserGuard(settings: Settings): (request: FastifyRequest) => void {
  const allowed = new Set(commaList(settings.ALLOWED_HOSTS?.toLowerCase()));
  const byAddress = !isLoopback(settings.HOST);
  return ({ headers: { host = '', origin } }) => {
    const name = host
      .toLowerCase()
      .replace(/:\d*$/, '')
      .replace(/^\[(.*)\]$/, '$1');
    if (!isLoopback(name) && !allowed.has(name) && !(byAddress && isIP(name))) {
      throw refusal(
        403,
        'foreign-host',
        `This server has no API keys, and does not answer to the name ${quote(name)}. Set API_KEYS, or add the name to ALLOWED_HOSTS.`,
      );
    }
    if (origin !== undefined && origin.toLowerCase().replace(/^https?:\/\//, '') !== host.toLowerCase()) {
      throw refusal(
        403,
        'foreign-origin',
        `This server has no API keys, and does not answer pages from ${quote(origin)}.`,
      );
    }
  };
}

export async function guardAccess(app: App, settings: Settings): Promise<void> {
  const keys = commaList(settings.API_KEYS);
  const keyOf = keyFinder(keys);
  const checkBrowser = browserGuard(settings);
  await app.register(rateLimit, { global: false });
  // Wrong keys count against their address, so that guessing is limited too.
  const countRequest = app.createRateLimit({
    max: settings.RATE_LIMIT,
    timeWindow: RATE_WINDOW_MILLISECONDS,
    keyGenerator: (request) => {
      const key = keyOf(request);
      return key === NO_KEY ? request.ip : `key ${key}`;
    },
  });

  app.addHook('onRequest', async (request, reply) => {
    reply.header('x-content-type-options', 'nosniff');
    if (keys.length === 0) checkBrowser(request);
    // By the route that matched, so that no spelling of its address slips past.
    if (!needsKey(request.routeOptions.url ?? request.url)) return;
    reply.header('cache-control', 'no-store');
    const rate = await countRequest(request);
    if (!rate.isAllowed && rate.isExceeded) {
      reply.header('retry-after', Math.max(1, rate.ttlInSeconds));
      throw refusal(
        429,
        'rate-limited',
        `This is past the limit of ${settings.RATE_LIMIT} requests a minute (RATE_LIMIT).`,
      );
    }
    if (keys.length === 0 || keyOf(request) !== NO_KEY) return;
    reply.header('www-authenticate', 'Bearer');
    throw refusal(401, 'unauthorized', 'Send a valid key in the header "Authorization: Bearer <key>".');
  });
}
