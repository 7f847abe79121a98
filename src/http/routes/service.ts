/** Probes, metrics and the request log. */
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import Type from 'typebox';
import { refusal } from '../../model/errors.js';
import type { Backend } from '../../service/backend.js';
import { readinessCheck } from '../../service/readiness.js';
import { countJobs } from '../../store/jobs.js';
import { oldestQueued } from '../../store/leases.js';
import { failedWrites } from '../../store/outages.js';
import type { App, Context } from '../context.js';
import { answer, problems } from '../schemas.js';

const Status = Type.Object({ status: Type.Literal('ok') });
const LATENCY_BUCKETS = [0.005, 0.025, 0.1, 0.5, 2.5, 10, 30, 120];

export function observeRequests(app: App, { db, workers }: Backend): Registry {
  const registry = new Registry();
  const registers = [registry];
  const latency = new Histogram({
    name: 'cordon_http_request_duration_seconds',
    help: 'Time to answer a request.',
    labelNames: ['method', 'route', 'status'],
    buckets: LATENCY_BUCKETS,
    registers,
  });
  new Gauge({
    name: 'cordon_jobs',
    help: 'Stored jobs by status, on all machines. Absent while the database is out of reach.',
    labelNames: ['status'],
    registers,
    async collect(): Promise<void> {
      const statuses = ['queued', 'running', 'solved', 'failed', 'cancelled'] as const;
      const counts = await Promise.all(statuses.map((status) => countJobs(db, status))).catch(() => []);
      this.reset();
      for (const [i, count] of counts.entries()) this.set({ status: statuses[i] }, count);
    },
  });
  new Gauge({
    name: 'cordon_queue_age_seconds',
    help: 'Age of the oldest queued job; 0 if none waits, and NaN while the database is out of reach.',
    registers,
    async collect(): Promise<void> {
      const age = (since?: string): number => (since ? (Date.now() - Date.parse(since)) / 1000 : 0);
      this.set(await oldestQueued(db).then(age, () => Number.NaN));
    },
  });
  new Counter({
    name: 'cordon_failed_writes_total',
    help: 'Writes of this process that failed because the database was full or went away.',
    registers,
    collect(): void {
      this.reset();
      this.inc(failedWrites(db));
    },
  });
  new Gauge({
    name: 'process_resident_memory_bytes',
    help: 'Resident memory of the process, with its workers.',
    registers,
    collect(): void {
      this.set(process.memoryUsage.rss() + workers.residentBytes);
    },
  });

  app.addHook('onResponse', (request, reply, done) => {
    // The route's pattern and not the address, whose query may name a user's columns.
    const labels = { method: request.method, route: request.routeOptions.url ?? 'unknown', status: reply.statusCode };
    latency.observe(labels, reply.elapsedTime / 1000);
    request.log.info({ ...labels, ms: Math.round(reply.elapsedTime) }, 'request');
    done();
  });
  return registry;
}

export function serviceRoutes(app: App, context: Context & Backend, registry: Registry): void {
  const tags = ['service'];
  const checkDatabase = readinessCheck(context.db);
  app.get(
    '/healthz',
    {
      logLevel: 'warn',
      schema: {
        tags,
        operationId: 'getHealth',
        summary: 'Is the process alive?',
        description: 'Touches neither the database nor the workers.',
        security: [],
        response: { 200: answer('It is.', Status), ...problems() },
      },
    },
    () => ({ status: 'ok' }),
  );

  app.get(
    '/readyz',
    {
      logLevel: 'warn',
      schema: {
        tags,
        operationId: 'getReadiness',
        summary: 'Should it be sent requests?',
        description: '503 while the database is full or out of reach, or the server is shutting down.',
        security: [],
        response: { 200: answer('It should.', Status), ...problems() },
      },
    },
    async () => {
      if (context.phase() !== 'open') throw refusal(503, 'shutting-down', 'The server is shutting down.');
      await checkDatabase();
      return { status: 'ok' };
    },
  );

  app.get(
    '/metrics',
    {
      logLevel: 'warn',
      schema: {
        tags,
        operationId: 'getMetrics',
        'x-role': 'operator',
        summary: 'Metrics for Prometheus',
        description:
          'Requests by route and status, jobs by status, the age of the queue, failed writes, and memory. They count all workspaces.',
        response: {
          200: { description: 'The text format.', content: { 'text/plain': { schema: Type.String() } } },
          ...problems(),
        },
      },
    },
    async (_request, reply) => reply.type(registry.contentType).send(await registry.metrics()),
  );
}
