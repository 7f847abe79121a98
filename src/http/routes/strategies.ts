/** Draws from a solved strategy, and pages of its sets. */

import { samplesAsCsv } from '../../formats/write/samples.js';
import { type Draws, drawLabelledSets, drawSets, listSets, planDraws, type SizedDrawable } from '../../games/draws.js';
import { pastLimit } from '../../model/limits.js';
import { Closed } from '../../model/schema.js';
import { InspectionSet, type Sample, SampleRequest, Samples } from '../../model/strategy.js';
import type { Drawables } from '../../service/drawables.js';
import type { Settings } from '../../service/settings.js';
import { takePage } from '../../workers/paging.js';
import type { App, Context } from '../context.js';
import { smallBody } from '../plugins/input.js';
import { asDownload, chosenFormat, FormatParameter, MEDIA_TYPES } from '../plugins/negotiation.js';
import { JSON_TYPE, sendPieces } from '../replies.js';
import { answer, IdParameter, PageOf, positionPageFields, problems } from '../schemas.js';
import type { JobResource } from './jobs.js';

const FORMATS = ['json', 'csv'] as const;

function* samplesAsJson({ seed, warnings }: Draws, samples: Iterable<Sample>): Generator<string> {
  let separator = '';
  yield `${JSON.stringify({ seed, ...(warnings.length > 0 && { warnings }) }).slice(0, -1)},"samples":[`;
  for (const sample of samples) {
    yield separator + JSON.stringify(sample);
    separator = ',';
  }
  yield ']}';
}

function checkDrawSize(drawable: SizedDrawable, count: number, format: 'json' | 'csv', settings: Settings): void {
  const { largestSize } = drawable.support;
  if (count * Math.max(1, largestSize) > settings.MAX_DRAWN_IDS)
    throw pastLimit(
      `"count" times the size of the largest set (${largestSize})`,
      settings.MAX_DRAWN_IDS,
      'MAX_DRAWN_IDS',
    );
  const bytes = drawable.largestBytes[format];
  if (count * bytes > settings.MAX_DRAWN_BYTES)
    throw pastLimit(
      `"count" times the bytes of text in the largest set (${bytes})`,
      settings.MAX_DRAWN_BYTES,
      'MAX_DRAWN_BYTES',
    );
}

export function strategyRoutes(app: App, context: Context, drawables: Drawables, resource: JobResource): void {
  const { collection, noun } = resource;
  const one = { tags: [collection], params: IdParameter(resource.exampleId) };

  app.post(
    `/v1/${collection}/:id/samples`,
    {
      schema: {
        ...one,
        operationId: `sample${noun}`,
        'x-role': 'planner',
        summary: 'Draw inspections',
        description:
          'Each draw is independent of the others, and past draws tell nothing about the next. The same seed always gives the same draws, so whoever has the seed has the roster: keep it secret, and let the server choose it. A CSV roster has a row for each site, and its seed is in the header `Cordon-Seed`, percent-encoded.',
        querystring: Closed({ format: FormatParameter(FORMATS) }),
        body: {
          ...SampleRequest,
          'x-examples': {
            week: { summary: 'Seven draws', value: { count: 7 } },
            dated: { summary: 'A week of two shifts', value: { count: 14, startDate: '2027-01-04', shiftsPerDay: 2 } },
          },
        },
        response: { 200: answer('The draws.', Samples, [MEDIA_TYPES.csv]), ...problems(400, 404, 409, 413) },
      },
    },
    async (request, reply) => {
      const {
        backend,
        params: { id },
      } = request;
      const draws = planDraws(smallBody(request, SampleRequest, context.settings));
      const drawable = await drawables.of(backend, { collection, id });
      const format = chosenFormat(request, FORMATS);
      checkDrawSize(drawable, draws.count, format, context.settings);
      await context.readings.record(backend.caller, { action: 'draw', collection, subject: id });
      if (format === 'json') return sendPieces(reply.type(JSON_TYPE), samplesAsJson(draws, drawSets(drawable, draws)));
      for (const { code } of draws.warnings) reply.header('cordon-warning', code);
      // Through UTF-8 first, as the draws are, since half a surrogate pair cannot be encoded.
      asDownload(reply, 'roster', 'csv').header('cordon-seed', encodeURIComponent(Buffer.from(draws.seed).toString()));
      return sendPieces(reply, samplesAsCsv(drawLabelledSets(drawable, draws), draws.dateOf !== undefined));
    },
  );

  app.get(
    `/v1/${collection}/:id/strategy`,
    {
      schema: {
        ...one,
        operationId: `list${noun}Strategy`,
        'x-role': 'viewer',
        summary: 'Page through the sets that can be drawn',
        description: 'Each set once, with its probability. A page of very large sets may be shorter than `limit`.',
        querystring: Closed(positionPageFields),
        response: { 200: answer('A page.', PageOf(InspectionSet)), ...problems(400, 404, 409) },
      },
    },
    async ({ backend, params, query }) => {
      const first = Number(query.cursor ?? 0);
      const sets = listSets(await drawables.of(backend, { collection, id: params.id }), first);
      return takePage(sets, { first, limit: query.limit }, (set) => set.inspect.length);
    },
  );
}
