/** Makes seeds, and judges those that users bring. */
import { randomBytes } from 'node:crypto';
import type { Warning } from '../model/schema.js';

const SEED_BYTES = 16;
const LEAST_LENGTH = 20;
const LEAST_DIFFERENT_CHARACTERS = 9;
const LEAST_TURNS = 5;

let randomDigits = '';

/** 128 bits. They are fetched for many seeds at once, since one call to the generator takes longer than a draw. */
export function freshSeed(): string {
  randomDigits ||= randomBytes(64 * SEED_BYTES).toString('hex');
  const seed = randomDigits.slice(0, 2 * SEED_BYTES);
  randomDigits = randomDigits.slice(2 * SEED_BYTES);
  return seed;
}

/** Random text keeps turning between digits, small letters and capitals. Words and dates seldom do. */
export function seedWarnings(seed: string | undefined): Warning[] {
  if (seed === undefined) return [];
  const turns = seed.match(/\d(?=[a-zA-Z])|[a-zA-Z](?=\d)|[a-z](?=[A-Z](?![a-z]{3}))/g)?.length ?? 0;
  if (seed.length >= LEAST_LENGTH && new Set(seed).size >= LEAST_DIFFERENT_CHARACTERS && turns >= LEAST_TURNS)
    return [];
  const detail =
    'This seed could be guessed, and whoever guesses it knows every draw. Leave it out, or use 32 random hexadecimal digits.';
  return [{ code: 'weak-seed', detail }];
}
