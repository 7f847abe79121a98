/** Building blocks of the schemas. A schema with a `title` becomes a named component of the OpenAPI document. */
import Type, { type Static, type TObject, type TProperties, type TSchema, type TSchemaOptions } from 'typebox';

/** An object that refuses unknown fields: the form of every input. */
export function Closed<P extends TProperties>(properties: P, options: TSchemaOptions = {}): TObject<P> {
  return Type.Object(properties, { ...options, additionalProperties: false });
}

/** A union told apart by one field, so that an error names a fault of the variant that was meant. */
export function Tagged<V extends TSchema[]>(
  tag: string,
  variants: [...V],
  options: TSchemaOptions = {},
): Type.TUnsafe<Static<V[number]>> {
  return Type.Unsafe({ ...options, type: 'object', discriminator: { propertyName: tag }, oneOf: variants });
}

export function Choice<const V extends string>(values: readonly V[], options: TSchemaOptions = {}): Type.TUnsafe<V> {
  return Type.Unsafe<V>({ ...options, type: 'string', enum: values });
}

export function OrNull<S extends TSchema>(schema: S, description: string): Type.TUnsafe<Static<S> | null> {
  return Type.Unsafe({ ...schema, type: [(schema as { type?: string }).type, 'null'], description });
}

/** An object keyed by ids. Any text is an id, so read it with Object.entries and never by indexing. */
export function ById<S extends TSchema>(value: S, description: string): Type.TUnsafe<Record<string, Static<S>>> {
  return Type.Unsafe({ type: 'object', additionalProperties: value, description });
}

/** Larger integers would be rounded on the way in, and so name something else. */
export function Id(description?: string): Type.TUnsafe<string | number> {
  const limit = Number.MAX_SAFE_INTEGER;
  return Type.Unsafe({
    type: ['string', 'integer'],
    minimum: -limit,
    maximum: limit,
    ...(description && { description }),
  });
}

export function Amount(description: string): Type.TNumber {
  return Type.Number({ minimum: 0, description });
}

export function Positive(description: string): Type.TNumber {
  return Type.Number({ exclusiveMinimum: 0, description });
}

export function Probability(description?: string): Type.TNumber {
  return Type.Number({ minimum: 0, maximum: 1, ...(description && { description }) });
}

export const Name = Type.String({ maxLength: 1000, description: 'Any text that helps you recognise it.' });

export const Warning = Type.Object(
  { code: Type.String({ description: 'Stable, for programs.' }), detail: Type.String() },
  { title: 'Warning', description: 'Something that was accepted but may not be what you meant.' },
);
export type Warning = Static<typeof Warning>;

/** The id of something stored. PostgreSQL cannot even be asked about a text with a control character in it. */
export function StoredId(description: string, options: TSchemaOptions = {}): Type.TString {
  return Type.String({ ...options, pattern: '^[ -~]*$', description });
}

export const Teams = Type.Integer({ minimum: 0, description: 'The most sites that can be inspected at once.' });
