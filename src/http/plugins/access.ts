/**
 * Who may ask, for what, and how often. A route names the least role that it needs as `x-role` in its schema, and
 * reaches stored data only through `request.backend`, which is set here and sees one workspace.
 */
import { isIP } from 'node:net';
import rateLimit from '@fastify/rate-limit';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Caller, hasRights, type Role } from '../../model/access.js';
import { type CordonError, refusal } from '../../model/errors.js';
import { quote } from '../../model/wording.js';
import type { Backend } from '../../service/backend.js';
import { ANONYMOUS, actingAs, type CallerBackend, Keyring } from '../../service/callers.js';
import { commaList, isLoopback, type Settings } from '../../service/settings.js';
import type { App } from '../context.js';

declare module 'fastify' {
  interface FastifySchema {
    /** `anyone` needs no key and gets no backend, but is limited in rate and never cached. */
    'x-role'?: Role | 'anyone';
  }
  interface FastifyRequest {
    backend: CallerBackend;
  }
  interface FastifyInstance {
    keyring: Keyring;
  }
}

const RATE_WINDOW_MILLISECONDS = 60_000;

function isApi(url: string): boolean {
  return url.startsWith('/v1') || url.startsWith('/metrics');
}

function nameIn(host: string): string {
  return host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1');
}

/** Without keys, any web page that a planner opens could reach this server, directly or by rebinding its own name. */
function browserGuard(settings: Settings): (request: FastifyRequest) => { code: string; what: string } | undefined {
  const allowed = new Set(commaList(settings.ALLOWED_HOSTS?.toLowerCase()));
  const byAddress = !isLoopback(settings.HOST);
  return ({ headers }) => {
    const host = headers.host?.toLowerCase() ?? '';
    const name = nameIn(host);
    if (!isLoopback(name) && !allowed.has(name) && !(byAddress && isIP(name)))
      return { code: 'foreign-host', what: `to the name ${quote(name)}` };
    if (headers.origin === undefined) return undefined;
    // Behind a proxy that rewrites Host, only Origin still has the name that the browser knows.
    const page = /^https?:\/\/(.+)/.exec(headers.origin.toLowerCase())?.[1] ?? '';
    if (page === host || allowed.has(nameIn(page))) return undefined;
    return { code: 'foreign-origin', what: `pages from ${quote(headers.origin)}` };
  };
}

function forbidden({ name, role }: Caller, needed: Role): CordonError {
  const wanted = needed === 'operator' ? 'a key from API_KEYS' : `the role "${needed}"`;
  return refusal(403, 'forbidden', `This needs ${wanted}, and the key ${quote(name)} has the role "${role}".`);
}

export async function guardAccess(app: App, backend: Backend): Promise<void> {
  const { settings } = backend;
  const keyring = new Keyring(backend);
  await keyring.check();
  app.decorate('keyring', keyring);
  app.decorateRequest('backend');
  const foreignBrowser = browserGuard(settings);

  await app.register(rateLimit, { global: false });
  const countRequest = app.createRateLimit({
    max: settings.RATE_LIMIT,
    timeWindow: RATE_WINDOW_MILLISECONDS,
    // Wrong keys count against their address, so that guessing is limited too.
    keyGenerator({ backend: own, ip }: FastifyRequest): string {
      return own && own.caller !== ANONYMOUS ? `key ${own.caller.id ?? own.caller.name}` : ip;
    },
  });
  async function limitRate(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const rate = await countRequest(request);
    if (rate.isAllowed || !rate.isExceeded) return;
    reply.header('retry-after', Math.max(1, rate.ttlInSeconds));
    const detail = `This is past the limit of ${settings.RATE_LIMIT} requests a minute (RATE_LIMIT).`;
    throw refusal(429, 'rate-limited', detail);
  }

  app.addHook('onRoute', ({ method, url, schema }) => {
    if (isApi(url) && !schema?.['x-role']) throw new Error(`The schema of ${method} ${url} must have an "x-role".`);
  });

  app.addHook('onRequest', async (request, reply) => {
    reply.header('x-content-type-options', 'nosniff');
    const foreign = foreignBrowser(request);
    if (foreign && !(await keyring.areKeysOn())) {
      const detail = `This server has no API keys, and does not answer ${foreign.what}. Set API_KEYS, or add the name to ALLOWED_HOSTS.`;
      throw refusal(403, foreign.code, detail);
    }
    // By the route that matched, so that no spelling of its address slips past.
    const needed = request.routeOptions.schema?.['x-role'] ?? (isApi(request.url) ? 'viewer' : undefined);
    if (!needed) return;
    reply.header('cache-control', 'no-store');
    if (needed === 'anyone') return limitRate(request, reply);

    const caller = await keyring.identify(/^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '');
    if (caller) request.backend = actingAs(backend, caller);
    await limitRate(request, reply);
    if (!caller) {
      reply.header('www-authenticate', 'Bearer');
      throw refusal(401, 'unauthorized', 'Send a valid key in the header "Authorization: Bearer <key>".');
    }
    if (!hasRights(caller.role, needed)) throw forbidden(caller, needed);
  });
}
