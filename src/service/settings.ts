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
  DATABASE_URL: Type.Optional(Type.String({ pattern: '^postgres(ql)?://' })),
  API_KEYS: Type.Optional(Type.String()),
  ALLOW_UNAUTHENTICATED: Type.Boolean({ default: false }),
  ALLOWED_HOSTS: Type.Optional(Type.String({ pattern: '^[\\w.,\\s-]+$' })),
  TILE_URL: Type.Optional(Type.String({ pattern: '^https?://[\\w.-]+(:\\d+)?/\\S*\\{z\\}\\S*$' })),
  TILE_CREDIT: Type.Optional(Type.String()),
  LOG_LEVEL: Choice(['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'], { default: 'info' }),
  SOLVERS: whole(Math.min(4, Math.max(1, availableParallelism() - 1)), 0, 256),
  WORKER_HEAP_MB: whole(4096, 32),
  DRAIN_SECONDS: whole(20, 0, 86_400),
  LEASE_SECONDS: whole(15, 2, 86_400),
  RETENTION_DAYS: Type.Optional(Type.Integer({ minimum: 1, maximum: 36_500 })),
  MAX_BODY_BYTES: whole(128 * 2 ** 20, 1024, 500 * 2 ** 20),
  MAX_PENDING_BYTES: whole(512 * 2 ** 20, 1024, 2 ** 40),
  MAX_EDGES: whole(1_000_000),
  MAX_SETS: whole(100_000),
  MAX_PAIRED_SETS: whole(5000),
  MAX_NESTING: whole(32, 8, 1000),
  MAX_DRAWN_IDS: whole(10_000_000),
  MAX_DRAWN_BYTES: whole(256 * 2 ** 20, 1, 2 ** 40),
  MAX_DUTIES: whole(200_000),
  MAX_QUEUE: whole(1000),
  MAX_TIME_LIMIT: whole(3600, 1, 2_000_000),
  RATE_LIMIT: whole(600_000),
});

export const SETTING_NAMES = Object.keys(Environment.properties);

export type Settings = Readonly<Static<typeof Environment>>;

/** A variable that is empty counts as unset. Throws an error that names a bad one. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const given = SETTING_NAMES.flatMap((name) => {
    const value = environment[name]?.trim();
    return value ? [[name, value]] : [];
  });
  const keys = commaList(environment.API_KEYS);
  if (environment.API_KEYS && (keys.length === 0 || keys.some((key) => /[^!-~]/.test(key)))) {
    throw new Error('The setting "API_KEYS" must be keys of visible ASCII characters, with commas between them.');
  }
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

export function commaList(text = ''): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

export function isLoopback(host: string): boolean {
  return /^(?:localhost|127(?:\.\d{1,3}){3}|::1)$/i.test(host);
}
