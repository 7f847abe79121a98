/** Checks values against schemas, never changing them, and says in plain words what is wrong. */
import { Ajv, type ErrorObject, type Options } from 'ajv';
import type { Static, TSchema } from 'typebox';
import { CordonError, type Fault, pointerTo } from './errors.js';
import { quote, quoteAll, suggestion } from './wording.js';

const MOST_FAULTS = 20;
const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  object: 'an object',
  string: 'text',
};
const COMPARISONS: Record<string, string> = { '>=': 'at least', '>': 'above', '<=': 'at most', '<': 'below' };

interface ObjectSchema {
  properties?: Record<string, { const?: string }>;
  additionalProperties?: unknown;
  /** Of a union's variants. */
  tags?: string[];
}

const options: Options = {
  strict: false,
  strictNumbers: true,
  discriminator: true,
  verbose: true,
  meta: false,
  inlineRefs: false,
};
const exact = new Ajv({ ...options, validateSchema: false });
const fromText = new Ajv({ ...options, validateSchema: false, coerceTypes: true, useDefaults: true });

const prepared = new WeakMap<object, object>();

/** Throws a 400 that points at the first fault. */
export function validate<S extends TSchema>(schema: S, value: unknown): Static<S> {
  return run(exact, schema, value);
}

/** For query strings and settings, where everything arrives as text: converts fields and fills defaults in place. */
export function validateText<S extends TSchema>(schema: S, value: unknown): Static<S> {
  // A second pass, because conversion lets "Infinity" through as a number.
  return run(exact, schema, run(fromText, schema, value));
}

function run<S extends TSchema>(ajv: Ajv, schema: S, value: unknown): Static<S> {
  if (!prepared.has(schema)) prepared.set(schema, inPieces(schema));
  const check = ajv.compile(prepared.get(schema) as object);
  if (check(value)) return value as Static<S>;
  const errors = explain((check.errors as ErrorObject[])[0]);
  // Ajv would otherwise keep the refused input alive.
  check.errors = null;
  throw new CordonError({ status: 400, code: 'invalid-request', detail: errors[0].detail, errors });
}

/** Makes each variant of a union a function of its own. As one function, a schema is too large for V8 to optimise. */
function inPieces(schema: TSchema): object {
  const $defs: Record<string, unknown> = {};
  function visit(part: unknown): unknown {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map(visit);
    const copy = Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, visit(inner)]));
    if (!copy.discriminator) return copy;
    const { propertyName } = copy.discriminator as { propertyName: string };
    const variants = copy.oneOf as ObjectSchema[];
    const tags = variants.map(({ properties }) => properties?.[propertyName].const as string);
    for (const [i, tag] of tags.entries()) $defs[tag] = variants[i];
    return { ...copy, tags, oneOf: tags.map((tag) => ({ $ref: `#/$defs/${tag}` })) };
  }
  return { ...(visit(schema) as object), $defs };
}

function explain(error: ErrorObject): Fault[] {
  const { keyword, instancePath: pointer, params } = error;
  if (keyword === 'discriminator') return [unknownVariant(error)];
  if (keyword !== 'required' && keyword !== 'additionalProperties') {
    return [{ pointer, detail: `${subject(pointer)} ${expectation(error)}.` }];
  }
  // A misspelt field explains a missing one, so it comes first.
  const faults = unknownFields(error);
  if (keyword === 'required') {
    const detail = `${subject(pointer)} lacks the field ${quote(params.missingProperty)}; add it.`;
    faults.push({ pointer: pointerTo(pointer, params.missingProperty), detail });
  }
  return faults;
}

function unknownFields({ instancePath, parentSchema, data }: ErrorObject): Fault[] {
  const { properties = {}, additionalProperties } = parentSchema as ObjectSchema;
  if (additionalProperties !== false) return [];
  const known = Object.keys(properties);
  return Object.keys(data as object)
    .filter((field) => !known.includes(field))
    .slice(0, MOST_FAULTS)
    .map((field) => ({
      pointer: pointerTo(instancePath, field),
      detail: `Unknown field ${quote(field)}.${suggestion(field, known) || ` The fields here are ${quoteAll(known)}.`}`,
    }));
}

function unknownVariant({ instancePath, parentSchema, params }: ErrorObject): Fault {
  const { tag, tagValue } = params;
  const known = (parentSchema as ObjectSchema).tags ?? [];
  const found = tagValue === undefined ? 'it is missing' : `found ${describe(tagValue)}`;
  const hint = typeof tagValue === 'string' ? suggestion(tagValue, known) : '';
  return {
    pointer: pointerTo(instancePath, tag),
    detail: `"${tag}" must be one of ${quoteAll(known)}; ${found}.${hint}`,
  };
}

function expectation({ keyword, params, data, message, parentSchema }: ErrorObject): string {
  switch (keyword) {
    case 'type': {
      const wanted = [params.type].flat().map((type: string) => TYPE_NAMES[type] ?? type);
      const advice = data === null ? ' (leave a field out to get its default)' : '';
      return `must be ${wanted.join(' or ')}, not ${describe(data)}${advice}`;
    }
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      if (Array.isArray(parentSchema?.type)) return 'is too large to be read exactly as a number; put it in quotes';
      return `must be ${COMPARISONS[params.comparison]} ${params.limit}, not ${data}`;
    case 'enum':
      return `must be one of ${quoteAll(params.allowedValues)}, not ${describe(data)}`;
    case 'minItems':
      return `must list at least ${params.limit}`;
    case 'maxItems':
      return `must list at most ${params.limit}`;
    default:
      return String(message).replace('NOT', 'not');
  }
}

function subject(pointer: string): string {
  if (pointer === '') return 'The input';
  const [last, parent] = pointer.split('/').reverse();
  return /^\d+$/.test(last) ? `Item ${last} of ${quote(parent)}` : quote(last);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
