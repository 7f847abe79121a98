/** The shapes that only HTTP has: errors, pages, and the envelopes of what is stored. */
import Type, { type TObject, type TProperties, type TSchema } from 'typebox';
import { importReportFields } from '../model/import.js';
import { Progress, SolveOptions } from '../model/result.js';
import { Choice, Closed, Name, OrNull, StoredId, Warning } from '../model/schema.js';

export const Problem = Type.Object(
  {
    type: Type.Optional(Type.String()),
    title: Type.Optional(Type.String()),
    status: Type.Integer(),
    code: Type.String({ description: 'Stable, for programs.' }),
    detail: Type.String({ description: 'What to change.' }),
    errors: Type.Array(
      Type.Object({
        pointer: Type.String({ description: 'A JSON pointer into the body, or `/name` for a query parameter.' }),
        detail: Type.String(),
      }),
    ),
    dates: Type.Optional(
      Type.Array(Type.String(), { description: 'For a GTFS feed without the date: those that it has.' }),
    ),
  },
  { title: 'Problem', description: 'An error, as in RFC 9457.' },
);

const MEANINGS = {
  400: 'Malformed, or against the schema.',
  404: 'Nothing has this id.',
  409: 'It is not solved, or its times are already drawn.',
  413: 'Past a size limit.',
  422: 'Well formed, but it makes no sense or has no answer.',
  default: 'Any other error: 401 without a valid key, 403 for too low a role, and 429 or 503 with `Retry-After`.',
} as const;

export function problems(...statuses: Exclude<keyof typeof MEANINGS, 'default'>[]): Record<string, object> {
  const content = { 'application/problem+json': { schema: Problem } };
  return Object.fromEntries(
    [...statuses, 'default' as const].map((status) => [status, { description: MEANINGS[status], content }]),
  );
}

/** `alternatives` are the other media types that the answer can have. */
export function answer(description: string, schema: TSchema, alternatives: string[] = []): object {
  const others = alternatives.map((type) => [
    type,
    { schema: type.endsWith('json') ? { type: 'object' } : { type: 'string' } },
  ]);
  return { description, content: { 'application/json': { schema }, ...Object.fromEntries(others) } };
}

export const deleted = { 204: { description: 'It is deleted.', type: 'null' } };

export function PageOf(item: TSchema): TObject {
  return Type.Object({
    items: Type.Array(item),
    next: OrNull(Type.String(), 'The next `cursor`; null on the last page.'),
  });
}

function pageFields(cursorPattern: string): { limit: Type.TInteger; cursor: Type.TOptional<Type.TString> } {
  return {
    // Optional to the caller, and always present once its default is filled in.
    limit: Type.Optional(
      Type.Integer({ minimum: 1, maximum: 1000, default: 100, description: 'The most items on a page.' }),
    ),
    cursor: Type.Optional(Type.String({ pattern: cursorPattern, description: 'The `next` of the page before.' })),
  };
}

export const idPageFields = pageFields('^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$');
export const namedPageFields = {
  ...idPageFields,
  q: Type.Optional(
    Type.String({
      maxLength: 1000,
      description: 'Only those whose name has all these words, whatever their case and accents.',
    }),
  ),
};
export const Renaming = Closed({ name: Name }, { title: 'Renaming' });
export const positionPageFields = pageFields('^[0-9]{1,15}$');

export function IdParameter(example: string): TObject<{ id: Type.TString }> {
  return Type.Object({ id: StoredId('The example id always exists.', { examples: [example] }) });
}

export const IdempotencyHeader = Type.Object({
  'idempotency-key': Type.Optional(
    Type.String({
      minLength: 1,
      maxLength: 255,
      description: 'For 24 hours, the same request with the same key answers what it first created.',
    }),
  ),
});

export const entryFields = {
  id: Type.String(),
  name: OrNull(Type.String(), 'As it was given, or renamed.'),
  createdAt: Type.String(),
};
export const gameFields = {
  ...entryFields,
  kind: Type.String(),
  mapping: Type.Optional(
    Type.Unsafe<Record<string, string | number>>({
      ...importReportFields.mapping,
      description: 'For a game from a spreadsheet: the column or constant of each field that was read.',
    }),
  ),
  basedOn: Type.Optional(Type.String({ description: 'The game that it is a changed copy of.' })),
  warnings: Type.Array(Warning),
};
export const networkEntryFields = { ...entryFields, ...importReportFields };

export const jobFields: TProperties = {
  id: Type.String(),
  gameId: Type.Optional(Type.String({ description: 'The game of an equilibrium.' })),
  name: Type.Optional(OrNull(Type.String(), 'An equilibrium has that of its game.')),
  kind: Type.Optional(Type.String({ description: 'That of its game.' })),
  status: Choice(['queued', 'running', 'solved', 'failed', 'cancelled']),
  options: SolveOptions,
  progress: Type.Optional(Progress),
  error: Type.Optional(Problem),
  createdAt: Type.String(),
  finishedAt: Type.Optional(Type.String()),
};
