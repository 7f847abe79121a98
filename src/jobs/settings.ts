/** The settings of a server or a worker, from the environment. docs/operations.md explains them. */
import { availableParallelism } from 'node:os';
import Type, { type Static } from 'typebox';
import { CordonError } from '../model/errors.js';
import type { InputLimits } from '../model/limits.js';
import { Choice } from '../model/schema.js';
import { validateText } from '../model/validate.js';

function whole(fallback: number, minimum = 1, maximum = 2 ** 31 - 1): Type.TInteger {
  return Type.Integer({ default: fallback, minimum, maximum });
}

const Environment = Type.Object({
  HOST: Type.String({ default: '127.0.0.1' }),
  PORT: whole(3000, 0, 65_535),
  DATA_DIR: Type.String({ default: './data' }),
  LOG_LEVEL: Choice(['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'], { default: 'info' }),
  SOLVERS: whole(Math.min(4, Math.max(1, availableParallelism() - 1)), 0, 256),
  WORKER_HEAP_MB: whole(4096, 32),
  DRAIN_SECONDS: whole(20, 0, 86_400),
  LEASE_SECONDS: whole(15, 2, 86_400),
  MAX_BODY_BYTES: whole(128 * 2 ** 20, 1024, 500 * 2 ** 20),
  MAX_EDGES: whole(1_000_000),
  MAX_SETS: whole(100_000),
  MAX_PAIRED_SETS: whole(5000),
  MAX_NESTING: whole(32, 8, 1000),
  MAX_DRAWN_IDS: whole(10_000_000),
  MAX_QUEUE: whole(1000),
  MAX_TIME_LIMIT: whole(3600, 1, 2_000_000),
});

export type Settings = Readonly<Static<typeof Environment>>;

/** A variable that is empty counts as unset. Throws an error that names a bad one. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const given = Object.keys(Environment.properties).flatMap((name) => {
    const value = environment[name]?.trim();
    return value ? [[name, value]] : [];
  });
  try {
    return validateText(Environment, Object.fromEntries(given));
  } catch (error) {
    throw error instanceof CordonError ? new Error(`The setting ${error.detail}`) : error;
  }
}

export function inputLimits(settings: Settings): InputLimits {
  return {
    bodyBytes: settings.MAX_BODY_BYTES,
    edges: settings.MAX_EDGES,
    sets: settings.MAX_SETS,
    pairedSets: settings.MAX_PAIRED_SETS,
    nesting: settings.MAX_NESTING,
  };
}
