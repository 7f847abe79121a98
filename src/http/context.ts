import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import type { FastifyBaseLogger, FastifyInstance } from 'fastify';
import type { Backend } from '../service/backend.js';

export type App = FastifyInstance<Server, IncomingMessage, ServerResponse, FastifyBaseLogger, TypeBoxTypeProvider>;

/** What the routes work with. */
export interface Context extends Backend {
  /** While draining, running jobs may still finish. Once closing, nothing is worth waiting for. */
  phase(): 'open' | 'draining' | 'closing';
}
