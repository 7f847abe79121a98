/** A job's progress as server-sent events. */
import { Readable } from 'node:stream';
import Type from 'typebox';
import { Closed } from '../../model/schema.js';
import { awaitJob, requireJob } from '../../service/lifecycle.js';
import { type Job, UNFINISHED } from '../../store/jobs.js';
import type { JobCollection } from '../../store/tables.js';
import type { App, Context } from '../context.js';
import { IdParameter, problems } from '../schemas.js';

/** As often as a solver stores its progress. */
const SECONDS_BETWEEN_EVENTS = 0.5;
const EVENT_STREAM = 'text/event-stream';

function event(name: 'progress' | 'end', job: Job): string {
  return `event: ${name}\ndata: ${JSON.stringify(job)}\n\n`;
}

export function progressRoute(
  app: App,
  context: Context,
  { collection, noun, exampleId }: { collection: JobCollection; noun: string; exampleId: string },
): void {
  app.get(
    `/v1/${collection}/:id/progress`,
    {
      schema: {
        tags: [collection],
        operationId: `follow${noun}`,
        'x-role': 'viewer',
        summary: 'Follow the solve',
        description:
          'Server-sent events. Twice a second, `progress` has the job without its result: the phase, any bounds and the seconds used. `end` has its last state. If the stream closes before that, ask again.',
        params: IdParameter(exampleId),
        querystring: Closed({}),
        response: {
          200: {
            description: 'The events.',
            content: { [EVENT_STREAM]: { schema: Type.Unsafe<Readable>(Type.String()) } },
          },
          ...problems(400, 404),
        },
      },
    },
    async ({ backend, params: { id } }, reply) => {
      const isOver = (): boolean => context.phase() === 'closing' || reply.raw.destroyed;
      async function* eventsFrom(first: Job): AsyncGenerator<string> {
        let job: Job | undefined = first;
        while (job && UNFINISHED.includes(job.status)) {
          if (isOver()) return;
          yield event('progress', job);
          // The answer has begun, so a deletion or an outage just ends it. The next request is told why.
          job = await awaitJob(backend, { collection, id }, SECONDS_BETWEEN_EVENTS, isOver).catch(() => undefined);
        }
        if (job) yield event('end', job);
      }
      const events = Readable.from(eventsFrom(await requireJob(backend, { collection, id })), { objectMode: false });
      // The header keeps nginx from holding the events back.
      return reply.type(`${EVENT_STREAM}; charset=utf-8`).header('x-accel-buffering', 'no').send(events);
    },
  );
}
