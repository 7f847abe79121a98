/** One thing to change, and where: `pointer` is a JSON pointer into the input. */
export interface Fault {
  pointer: string;
  detail: string;
}

/** The body of an error answer (RFC 9457), less the parts that only HTTP needs. It survives threads and storage. */
export interface Problem {
  status: number;
  code: string;
  detail: string;
  errors: Fault[];
  /** Where a GTFS feed lacks the date that was asked for: the dates that it has. */
  dates?: string[];
}

/** Every refusal. `code` is stable; `status` is the HTTP status that fits. */
export class CordonError extends Error {
  override readonly name = 'CordonError';
  readonly status: number;
  readonly code: string;
  readonly detail: string;
  readonly errors: Fault[];
  declare readonly dates?: string[];

  constructor({ status, code, detail, errors, dates }: Problem) {
    super(errors[0]?.pointer ? `${detail} (at ${errors[0].pointer})` : detail);
    this.status = status;
    this.code = code;
    this.detail = detail;
    this.errors = errors;
    if (dates) this.dates = dates;
  }

  toJSON(): Problem {
    const { status, code, detail, errors, dates } = this;
    return { status, code, detail, errors, ...(dates && { dates }) };
  }
}

export function refusal(status: number, code: string, detail: string, pointer?: string): CordonError {
  return new CordonError({ status, code, detail, errors: pointer === undefined ? [] : [{ pointer, detail }] });
}

/** The input is not of the expected form. */
export function malformed(pointer: string, detail: string): CordonError {
  return refusal(400, 'invalid-request', detail, pointer);
}

/** The input is well formed but makes no sense. */
export function senseless(code: string, pointer: string, detail: string): CordonError {
  return refusal(422, code, detail, pointer);
}

export function limitExceeded(detail: string, pointer?: string): CordonError {
  return refusal(413, 'limit-exceeded', detail, pointer);
}

/** The same error, seen from a document that holds the input at `prefix`. */
export function relocated(error: unknown, prefix: string): unknown {
  if (!(error instanceof CordonError)) return error;
  const errors = error.errors.map(({ pointer, detail }) => ({ pointer: prefix + pointer, detail }));
  return new CordonError({ ...error.toJSON(), errors });
}

export function within<T>(prefix: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw relocated(error, prefix);
  }
}

export function pointerTo(parent: string, key: string | number): string {
  return `${parent}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}
