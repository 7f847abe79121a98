/** Builds the HTTP application. server.ts owns the process. */
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import { type FastifyBaseLogger, fastify, LogController } from 'fastify';
import { openBackend } from '../jobs/backend.js';
import { Drawables } from '../jobs/drawables.js';
import { createLog, type Logger } from '../jobs/log.js';
import type { Settings } from '../jobs/settings.js';
import type { App, Context } from './context.js';
import { provideExamples } from './examples.js';
import { serveDocumentation } from './plugins/documentation.js';
import { readRequestsStrictly } from './plugins/input.js';
import { answerErrorsAsProblems, problemHandler } from './plugins/problems.js';
import { decompositionRoutes } from './routes/decompositions.js';
import { equilibriumRoutes } from './routes/equilibria.js';
import { gameRoutes } from './routes/games.js';
import { networkRoutes } from './routes/networks.js';
import { serviceRoutes } from './routes/service.js';

const REQUEST_MILLISECONDS = 600_000;

export async function buildApp(settings: Settings, log: Logger = createLog(settings.LOG_LEVEL)): Promise<App> {
  const backend = await openBackend(settings, log);
  let closing = false;
  const context: Context = { ...backend, isClosing: () => closing };
  const app: App = fastify({
    loggerInstance: log as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: settings.MAX_BODY_BYTES,
    requestTimeout: REQUEST_MILLISECONDS,
    frameworkErrors: problemHandler(settings),
  }).withTypeProvider<TypeBoxTypeProvider>();

  // Requests that wait for a job get their result if it finishes during the drain, and a 202 if not.
  app.addHook('preClose', async () => {
    await backend.drain();
    closing = true;
  });
  app.addHook('onClose', backend.close);
  // The route's pattern and not the address: an id is enough to read a plan.
  app.addHook('onResponse', (request, reply, done) => {
    const { method, routeOptions } = request;
    request.log.info(
      { method, route: routeOptions.url, status: reply.statusCode, ms: Math.round(reply.elapsedTime) },
      'request',
    );
    done();
  });

  readRequestsStrictly(app);
  answerErrorsAsProblems(app, settings);
  await serveDocumentation(app);
  provideExamples(app, context);
  const drawables = new Drawables(backend);
  equilibriumRoutes(app, context, drawables);
  decompositionRoutes(app, context, drawables);
  gameRoutes(app, context);
  networkRoutes(app, context);
  serviceRoutes(app);
  return app;
}
