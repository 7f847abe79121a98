import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import type { FastifyBaseLogger, FastifyInstance } from 'fastify';
import type { Backend } from '../service/backend.js';
import type { Readings } from '../service/readings.js';

export type App = FastifyInstance<Server, IncomingMessage, ServerResponse, FastifyBaseLogger, TypeBoxTypeProvider>;

/** What all routes share. It has no database: each request brings its workspace's, in `request.backend`. */
export interface Context extends Pick<Backend, 'settings' | 'workers'> {
  readonly readings: Readings;
  /** While draining, running jobs may still finish. Once closing, nothing is worth waiting for. */
  phase(): 'open' | 'draining' | 'closing';
}
