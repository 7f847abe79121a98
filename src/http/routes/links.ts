/** Team links: the planner's routes, and the page and the feed that a team opens. */

import type { FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import Type from 'typebox';
import { PAGE_POLICY } from '../../formats/write/roster-page.js';
import { Link, LinkRequest } from '../../model/access.js';
import { Closed, StoredId } from '../../model/schema.js';
import { count } from '../../model/wording.js';
import type { Backend } from '../../service/backend.js';
import { requireEntry } from '../../service/lifecycle.js';
import { comingDuties, createLink, openLink, revokeLink } from '../../service/links.js';
import { download } from '../../service/readings.js';
import { listLinks } from '../../store/links.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_ROSTER } from '../examples.js';
import { smallBody } from '../plugins/input.js';
import { chosenFormat, FormatParameter, MEDIA_TYPES } from '../plugins/negotiation.js';
import { answer, deleted, IdParameter, idPageFields, PageOf, problems } from '../schemas.js';

const FEED = 'calendar.ics';
const FORMATS = ['html', 'ics'] as const;
/** Calendars ask again and again, so a link's use is recorded at most this often. */
const QUIET_MILLISECONDS = 3_600_000;
const MOST_QUIET_LINKS = 10_000;

const NewLink = Type.Object(
  {
    ...Link.properties,
    url: Type.String({ description: 'The page. It is a secret, and is shown only this once.' }),
    calendarUrl: Type.String({ description: 'The feed, to subscribe to.' }),
  },
  { title: 'NewLink' },
);

/** This server's address as the caller knows it. It goes back to that caller alone, so the headers need no trust. */
function addressOf({ headers, host }: FastifyRequest): string {
  if (/^https?:\/\//.test(headers.origin ?? '')) return headers.origin as string;
  const forwarded = (part: string): string | undefined => headers[`x-forwarded-${part}`]?.toString().split(',')[0];
  return `${forwarded('proto') ?? 'http'}://${forwarded('host') ?? host}`;
}

export function linkRoutes(app: App, context: Context): void {
  const common = { 'x-role': 'planner' as const, tags: ['rosters'], params: IdParameter(EXAMPLE_ROSTER) };

  app.post(
    '/v1/rosters/:id/links',
    {
      schema: {
        ...common,
        operationId: 'createLink',
        summary: 'Make a link for one team',
        description:
          "A page and a calendar feed with the team's duties that are under way or start within `hoursAhead`, and nothing else. Whoever has the link needs no key. It moves on to a roster that replaces this one.",
        querystring: Closed({}),
        body: { ...LinkRequest, 'x-examples': { day: { summary: 'A day ahead', value: { team: 'Alpha' } } } },
        response: { 201: answer('The link.', NewLink), ...problems(400, 404, 409, 422) },
      },
    },
    async (request, reply) => {
      const order = smallBody(request, LinkRequest, context.settings);
      const { link, secret } = await createLink(request.backend, request.params.id, order);
      const url = `${addressOf(request)}/links/${secret}`;
      reply.code(201).header('location', `/v1/links/${link.id}`);
      return { ...link, url, calendarUrl: `${url}/${FEED}` };
    },
  );

  app.get(
    '/v1/rosters/:id/links',
    {
      schema: {
        ...common,
        operationId: 'listLinks',
        summary: 'List the links of a roster',
        description: 'Newest first, without their addresses.',
        querystring: Closed(idPageFields),
        response: { 200: answer('A page.', PageOf(Link)), ...problems(400, 404) },
      },
    },
    async ({ backend, params: { id }, query }) => {
      await requireEntry(backend, 'rosters', id);
      return listLinks(backend.db, id, query);
    },
  );

  app.delete(
    '/v1/links/:id',
    {
      schema: {
        ...common,
        operationId: 'deleteLink',
        summary: 'Revoke a link',
        description: 'Its page and its feed answer 404 from now on.',
        params: Type.Object({ id: StoredId('The id of a link, which is not the secret in its address.') }),
        querystring: Closed({}),
        response: { ...deleted, ...problems(404) },
      },
    },
    async ({ backend, params }, reply) => {
      await revokeLink(backend, params.id);
      return reply.code(204).send();
    },
  );
}

/** `backend` has all workspaces, since only the secret says which one is meant. */
export function teamRoutes(app: App, { readings }: Context, backend: Backend): void {
  const quiet = new LRUCache<string, true>({ max: MOST_QUIET_LINKS, ttl: QUIET_MILLISECONDS });
  const schema = {
    'x-role': 'anyone' as const,
    hide: true,
    params: Type.Object({ secret: Type.String() }),
    // Open, because mail and chat programs add parameters of their own.
    querystring: Type.Object({ format: FormatParameter(FORMATS) }),
  };
  const headers = {
    'content-security-policy': `${PAGE_POLICY}; frame-ancestors 'none'`,
    'referrer-policy': 'no-referrer',
    'x-robots-tag': 'noindex',
  };

  for (const ending of ['', `/${FEED}`]) {
    app.get(`/links/:secret${ending}`, { schema }, async (request, reply) => {
      const { secret } = request.params;
      const format = ending ? 'ics' : chosenFormat(request, FORMATS);
      const { link, own } = await openLink(backend, secret);
      const text = await comingDuties(own, link, format);
      const use = `${link.id} ${link.rosterId} ${format}`;
      if (!quiet.has(use)) {
        quiet.set(use, true);
        await readings.record(own.caller, download(link.rosterId, format, link.team));
      }
      reply.headers(headers).type(`${MEDIA_TYPES[format]}; charset=utf-8`);
      return format === 'ics' ? asFeed(text) : withNotice(text, link, `${secret}/${FEED}`);
    });
  }
}

/** Says that there may be later duties, since a page that looks like a whole roster would say that there are none. */
function withNotice(page: string, { hoursAhead }: Link, feed: string): string {
  const hasDuties = page.includes('<tbody');
  const gist = `${hasDuties ? 'Your duties' : 'You have no duty'} in the next ${count(hoursAhead, 'hour')}.`;
  const notice = `<p><b>${gist}</b> Look again for later ones, or subscribe to <a href="${feed}">the calendar</a>.</p>`;
  return page.replace(/<table>.*<\/table>/s, (table) => notice + (hasDuties ? table : ''));
}

/** Asks calendars to look again every hour. A calendar must have a component, so an empty one gets a time zone. */
function asFeed(calendar: string): string {
  const refresh = ['REFRESH-INTERVAL;VALUE=DURATION:PT1H', 'X-PUBLISHED-TTL:PT1H'];
  const offsets = ['DTSTART:19700101T000000', 'TZOFFSETFROM:+0000', 'TZOFFSETTO:+0000'];
  const zone = ['BEGIN:VTIMEZONE', 'TZID:UTC', 'BEGIN:STANDARD', ...offsets, 'END:STANDARD', 'END:VTIMEZONE'];
  const feed = calendar.replace('VERSION:2.0', ['$&', ...refresh].join('\r\n'));
  return feed.includes('\r\nBEGIN:VEVENT') ? feed : feed.replace(/END:VCALENDAR\r\n$/, [...zone, '$&'].join('\r\n'));
}
