/** Chooses the format of an answer, by `?format=` or else by `Accept`. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import Type from 'typebox';
import { Choice } from '../../model/schema.js';

export const MEDIA_TYPES = {
  json: 'application/json',
  csv: 'text/csv',
  geojson: 'application/geo+json',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  ics: 'text/calendar',
  html: 'text/html',
} as const;
type Format = keyof typeof MEDIA_TYPES;

export function FormatParameter<const F extends Format>(formats: readonly F[]): Type.TOptional<Type.TUnsafe<F>> {
  return Type.Optional(Choice(formats, { description: 'Overrides `Accept`. JSON when neither asks for another.' }));
}

export function chosenFormat<F extends Format>(request: FastifyRequest, formats: readonly F[]): F {
  const { format } = request.query as { format?: F };
  const { accept = '*/*' } = request.headers;
  if (format || accept === '*/*') return format ?? formats[0];
  // A parameter such as `charset` would match only an offer that has it too.
  const bare = accept.replace(/;(?!\s*q=)(?:"[^"]*"|[^,;])*/gi, '');
  const preferred = new Negotiator({ headers: { accept: bare } }).mediaType(
    formats.map((candidate) => MEDIA_TYPES[candidate]),
  );
  return formats.find((candidate) => MEDIA_TYPES[candidate] === preferred) ?? formats[0];
}

/** `name` must be our own text: nothing that a user wrote goes into a header as it stands. */
export function asDownload(reply: FastifyReply, name: string, format: Exclude<Format, 'json'>): FastifyReply {
  return reply
    .type(format === 'xlsx' ? MEDIA_TYPES.xlsx : `${MEDIA_TYPES[format]}; charset=utf-8`)
    .header('content-disposition', `attachment; filename="${name}.${format}"`);
}
