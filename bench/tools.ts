/** What all benchmarks use: seeded numbers, clocks, tables, and a process of its own for each case. */
import { fork } from 'node:child_process';
import { once } from 'node:events';

export interface Inputs {
  /** The folder with the road networks, if one was given. */
  roads?: string;
  /** Only cases whose name contains this. */
  only?: string;
}

export type Random = () => number;

/** The Lehmer generator of Park, Miller and Stockmeyer: ample for making instances. */
export function seeded(seed: number): Random {
  let state = 1 + ((seed * 7_654_321) % 2_147_483_646);
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

export function pick<T>(items: readonly T[], random: Random): T {
  return items[Math.floor(random() * items.length)];
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function timed<T>(action: () => T | Promise<T>): Promise<[seconds: number, value: T]> {
  const start = performance.now();
  const value = await action();
  return [(performance.now() - start) / 1000, value];
}

export function figure(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  return value >= 1000 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);
}

/** Prints the head of a Markdown table, and returns a function that prints a row. */
export function table(title: string, ...columns: string[]): (...cells: (string | number | undefined)[]) => void {
  console.log(`\n${title}\n\n| ${columns.join(' | ')} |\n|${'---|'.repeat(columns.length)}`);
  return (...cells) =>
    console.log(`| ${cells.map((cell) => (typeof cell === 'string' ? cell : figure(cell))).join(' | ')} |`);
}

/** Calls an exported function in a fresh process, so that its peak memory is its own. */
export async function isolated<T>(
  module: string,
  name: string,
  ...parameters: unknown[]
): Promise<T & { megabytes: number }> {
  const child = fork(new URL('./child.js', import.meta.url), [module, name]);
  child.send(parameters);
  let outcome: (T & { megabytes: number }) | undefined;
  child.once('message', (message: T & { megabytes: number }) => {
    outcome = message;
  });
  await once(child, 'close');
  if (!outcome) throw new Error(`${name} in ${module} failed.`);
  return outcome;
}
