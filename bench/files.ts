/** Reading a network file, and one ten times as large. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readNetwork } from '#dist/index.js';
import { type Inputs, isolated, range, table, timed } from './tools.js';

const EDGES = 50_000;

type Row = [from: number, to: number, capacity: number, cost: number];

const lines = (rows: Row[], line: (row: Row) => string): string => rows.map(line).join('\n');
const WRITERS: Record<string, (rows: Row[]) => string> = {
  csv: (rows) => `from,to,capacity,cost\n${lines(rows, (row) => row.join())}\n`,
  tntp: (rows) =>
    `<NUMBER OF LINKS> ${rows.length}\n<END OF METADATA>\n${lines(rows, (row) => `\t${row.join('\t')}\t${row[3]}\t;`)}\n`,
  dimacs: (rows) =>
    `p min ${rows.length} ${rows.length}\n${lines(rows, ([u, v, capacity, cost]) => `a ${u} ${v} 0 ${capacity} ${cost}`)}\n`,
  graphml: (rows) =>
    `<graphml><key id="c" attr.name="cost"/><graph>\n${lines(rows, ([u, v, , cost]) => `<edge source="${u}" target="${v}"><data key="c">${cost}</data></edge>`)}</graph></graphml>`,
  geojson: (rows) => {
    const features = rows.map(([u, v, , cost]) => ({
      type: 'Feature',
      properties: { cost },
      geometry: {
        type: 'LineString',
        coordinates: [
          [u, 0],
          [v, 0],
        ],
      },
    }));
    return JSON.stringify({ type: 'FeatureCollection', features });
  },
};

interface Measurement {
  seconds: number;
  before: number;
}

export async function measure(path: string): Promise<Measurement> {
  const before = process.memoryUsage.rss() / 2 ** 20;
  const [seconds] = await timed(() => readNetwork(readFileSync(path)));
  return { seconds, before };
}

export async function files({ only = '' }: Inputs): Promise<void> {
  const row = table(
    'Reading 50,000 and 500,000 edges',
    'Format',
    'Seconds',
    'Ten times as large',
    'Growth',
    'Added MB',
    'Ten times as large',
    'Growth',
  );
  const folder = mkdtempSync(join(tmpdir(), 'cordon-bench-'));
  for (const [format, write] of Object.entries(WRITERS).filter(([name]) => name.includes(only))) {
    const found: { seconds: number; added: number }[] = [];
    for (const count of [EDGES, 10 * EDGES]) {
      const rows = range(count).map(
        (i): Row => [1 + (i >> 2), 2 + (i >> 2) + 7 * (i % 4), 100 + (i % 900), (i % 97) / 10],
      );
      writeFileSync(join(folder, format), write(rows));
      const { seconds, before, megabytes } = await isolated<Measurement>(
        import.meta.url,
        'measure',
        join(folder, format),
      );
      found.push({ seconds, added: megabytes - before });
    }
    const [small, large] = found;
    row(
      format,
      small.seconds,
      large.seconds,
      large.seconds / small.seconds,
      small.added,
      large.added,
      large.added / small.added,
    );
  }
  rmSync(folder, { recursive: true });
}
