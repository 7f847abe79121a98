/** The secrets of keys and team links. They are random and long, so a plain hash is enough to store them by. */
import { hash, randomBytes } from 'node:crypto';

export function newSecret(): string {
  return randomBytes(24).toString('hex');
}

export function hashOf(secret: string): string {
  return hash('sha256', secret);
}
