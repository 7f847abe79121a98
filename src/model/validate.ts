/** Checks values against schemas, never changing them, and says in plain words what is wrong. */
import { Ajv, type ErrorObject, type Options, type SchemaValidateFunction, type ValidateFunction } from 'ajv';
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
}

/** Stands in for a tagged union. */
interface Variants {
  tag: string;
  byTag: Map<unknown, object>;
}

const options: Options = {
  strict: false,
  strictNumbers: true,
  verbose: true,
  meta: false,
  validateSchema: false,
};
const keywords: Options['keywords'] = [{ keyword: 'variants', type: 'object', validate: checkVariant }];
const exact = new Ajv({ ...options, keywords });
const fromText = new Ajv({ ...options, keywords, coerceTypes: true, useDefaults: true });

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
  const check = compiled(ajv, schema);
  if (check(value)) return value as Static<S>;
  const errors = explain(takeError(check));
  takeError(checkVariant as SchemaValidateFunction);
  throw new CordonError({ status: 400, code: 'invalid-request', detail: errors[0].detail, errors });
}

function compiled(ajv: Ajv, schema: object): ValidateFunction {
  if (!prepared.has(schema)) prepared.set(schema, inPieces(schema) as object);
  return ajv.compile(prepared.get(schema) as object);
}

/** Ajv would otherwise keep the refused input alive. */
function takeError(check: { errors?: Partial<ErrorObject>[] | null }): ErrorObject {
  const error = check.errors?.[0];
  check.errors = null;
  return error as ErrorObject;
}

/**
 * Sets the variants of each tagged union apart, to be compiled when they are first met. Compiling them all takes
 * longer than most solves, and as one function they are too large for V8 to optimise.
 */
function inPieces(part: unknown): unknown {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map(inPieces);
  if (!('discriminator' in part && 'oneOf' in part))
    return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, inPieces(inner)]));
  const { propertyName: tag } = part.discriminator as { propertyName: string };
  const byTag = new Map((part.oneOf as ObjectSchema[]).map((variant) => [variant.properties?.[tag].const, variant]));
  return { type: 'object', variants: { tag, byTag } satisfies Variants };
}

function checkVariant(
  this: Ajv,
  { tag, byTag }: Variants,
  data: Record<string, unknown>,
  _parent?: object,
  context?: Parameters<ValidateFunction>[1],
): boolean {
  const variant = byTag.get(data[tag]);
  const check = variant && compiled(this, variant);
  if (check?.(data, context)) return true;
  // Ajv overwrites the fields of a keyword's error, so the variant's own travels inside it.
  (checkVariant as SchemaValidateFunction).errors = [
    { keyword: 'variants', params: { inner: check && takeError(check) } },
  ];
  return false;
}

function explain(error: ErrorObject): Fault[] {
  const { keyword, instancePath: pointer, params } = error;
  if (keyword === 'variants') return params.inner ? explain(params.inner) : [unknownVariant(error)];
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

function unknownVariant({ instancePath, schema, data }: ErrorObject): Fault {
  const { tag, byTag } = schema as Variants;
  const tagValue = (data as Record<string, unknown>)[tag];
  const known = [...byTag.keys()] as string[];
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
