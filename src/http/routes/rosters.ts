import Type from 'typebox';
import { asBuffer } from '../../formats/text/encodings.js';
import { ROSTER_FORMATS } from '../../formats/write/roster.js';
import { PAGE_POLICY } from '../../formats/write/roster-page.js';
import { Duty, RosterSummary, StoredRosterRequest } from '../../model/roster.js';
import { Closed } from '../../model/schema.js';
import { download } from '../../service/readings.js';
import { createRoster, exportRoster, pageDuties } from '../../service/rosters.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_ROSTER, exampleRoster } from '../examples.js';
import { bodyBytes } from '../plugins/bodies.js';
import { creationOf, smallBody } from '../plugins/input.js';
import { asDownload, chosenFormat, FormatParameter, MEDIA_TYPES } from '../plugins/negotiation.js';
import { JSON_TYPE } from '../replies.js';
import { answer, IdempotencyHeader, IdParameter, PageOf, positionPageFields, problems } from '../schemas.js';
import { entryRoutes, sendCreated } from './entries.js';

const FORMATS = ['json', ...ROSTER_FORMATS] as const;

/** The part of a file's name that says whose copy it is, in characters that are safe in a header. */
function teamSuffix(team: string | undefined): string {
  return team === undefined ? '' : `-${team.normalize('NFKD').replace(/[^a-z\d]+/gi, '') || 'team'}`;
}

export function rosterRoutes(app: App, context: Context): void {
  app.post(
    '/v1/rosters',
    {
      schema: {
        tags: ['rosters'],
        operationId: 'createRoster',
        'x-role': 'planner',
        summary: 'Draw and store a roster',
        description:
          "Each shift of each day is drawn on its own from that shift's plan, and so is who goes where. Times that a standing roster of the same game covers are drawn again only with `replaces` and a `reason`; both rosters are kept.",
        headers: IdempotencyHeader,
        querystring: Closed({}),
        body: {
          ...StoredRosterRequest,
          'x-examples': { week: { summary: 'A week of two shifts', value: exampleRoster('2027-03-01') } },
        },
        response: { 201: answer('The roster is stored.', RosterSummary), ...problems(400, 409, 413, 422) },
      },
    },
    async (request, reply) => {
      const order = smallBody(request, StoredRosterRequest, context.settings);
      const id = await createRoster(request.backend, order, await creationOf(request, bodyBytes(request)));
      return sendCreated(reply, 'rosters', id);
    },
  );

  app.get(
    '/v1/rosters/:id/duties',
    {
      schema: {
        tags: ['rosters'],
        operationId: 'listDuties',
        'x-role': 'planner',
        summary: 'Read the duties, or download the roster',
        description:
          'JSON comes in pages, in order of time. The other formats hold the whole roster: a table, a workbook with a sheet for each team, a calendar, a page to print, and a map.',
        params: IdParameter(EXAMPLE_ROSTER),
        querystring: Closed({
          format: FormatParameter(FORMATS),
          team: Type.Optional(Type.String({ description: 'Only the duties of this team.' })),
          ...positionPageFields,
        }),
        response: {
          200: answer(
            'A page, or the file.',
            PageOf(Duty),
            ROSTER_FORMATS.map((format) => MEDIA_TYPES[format]),
          ),
          ...problems(400, 404, 422),
        },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const { team, cursor = 0, limit } = request.query;
      const format = chosenFormat(request, FORMATS);
      const { backend } = request;
      const file = asBuffer(
        await (format === 'json'
          ? pageDuties(backend, id, { team, first: Number(cursor), limit })
          : exportRoster(backend, id, { team, format })),
      );
      await context.readings.record(backend.caller, download(id, format, team));
      if (format === 'json') return reply.type(JSON_TYPE).send(file);
      if (format !== 'html') return asDownload(reply, `roster-${id}${teamSuffix(team)}`, format).send(file);
      reply.header('content-security-policy', `${PAGE_POLICY}; frame-ancestors 'self'`);
      return reply.type('text/html; charset=utf-8').send(file);
    },
  );

  entryRoutes(app, context, {
    collection: 'rosters',
    noun: 'Roster',
    summary: RosterSummary,
    exampleId: EXAMPLE_ROSTER,
    onDelete: 'Its duties are erased. A later roster of the same game and times gets the warning `drawn-before`.',
  });
}
