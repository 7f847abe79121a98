/** Builds the HTTP application. server.ts owns the process. */

import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import { type FastifyBaseLogger, fastify, LogController } from 'fastify';
import { openBackend } from '../service/backend.js';
import { Drawables } from '../service/drawables.js';
import { createLog, type Logger } from '../service/log.js';
import { Readings } from '../service/readings.js';
import type { Settings } from '../service/settings.js';
import type { App, Context } from './context.js';
import { provideExamples } from './examples.js';
import { guardAccess } from './plugins/access.js';
import { receiveBodies } from './plugins/bodies.js';
import { serveDocumentation } from './plugins/documentation.js';
import { readRequestsStrictly } from './plugins/input.js';
import { answerErrorsAsProblems, handleError } from './plugins/problems.js';
import { decompositionRoutes } from './routes/decompositions.js';
import { equilibriumRoutes } from './routes/equilibria.js';
import { gameRoutes } from './routes/games.js';
import { keyRoutes } from './routes/keys.js';
import { linkRoutes, teamRoutes } from './routes/links.js';
import { networkRoutes } from './routes/networks.js';
import { pageRoutes } from './routes/page.js';
import { rosterRoutes } from './routes/rosters.js';
import { observeRequests, serviceRoutes } from './routes/service.js';
import { timetableRoutes } from './routes/timetables.js';
import { verificationRoutes } from './routes/verifications.js';

const REQUEST_MILLISECONDS = 600_000;
const LAST_ANSWERS_MILLISECONDS = 5000;

export async function buildApp(settings: Settings, log: Logger = createLog(settings.LOG_LEVEL)): Promise<App> {
  const backend = await openBackend(settings, log);
  let phase: ReturnType<Context['phase']> = 'open';
  const context: Context = { settings, workers: backend.workers, readings: new Readings(backend), phase: () => phase };
  const app: App = fastify({
    loggerInstance: log as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    requestTimeout: REQUEST_MILLISECONDS,
    frameworkErrors: handleError,
    // A job that is accepted during the drain is as safe as any other.
    return503OnClosing: false,
    // Closing waits for the drain.
    pluginTimeout: 0,
  }).withTypeProvider<TypeBoxTypeProvider>();

  // Requests that wait for a job get their result if it finishes during the drain, and a 202 if not.
  app.addHook('preClose', async () => {
    phase = 'draining';
    await backend.drain();
    phase = 'closing';
    setTimeout(() => app.server.closeAllConnections(), LAST_ANSWERS_MILLISECONDS).unref();
  });
  app.addHook('onSend', (_request, reply, payload, done) => {
    if (phase !== 'open') reply.header('connection', 'close');
    done(null, payload);
  });
  app.addHook('onClose', backend.close);

  const metrics = observeRequests(app, backend);
  answerErrorsAsProblems(app);
  await guardAccess(app, backend);
  receiveBodies(app, settings);
  readRequestsStrictly(app);
  await serveDocumentation(app);
  provideExamples(app, context);

  const drawables = new Drawables(backend);
  equilibriumRoutes(app, context, drawables);
  rosterRoutes(app, context);
  linkRoutes(app, context);
  decompositionRoutes(app, context, drawables);
  gameRoutes(app, context);
  networkRoutes(app, context);
  timetableRoutes(app, context);
  verificationRoutes(app);
  pageRoutes(app, settings);

  // These alone see past one workspace.
  keyRoutes(app, context, backend.db);
  teamRoutes(app, context, backend);
  serviceRoutes(app, { ...backend, ...context }, metrics);
  return app;
}
