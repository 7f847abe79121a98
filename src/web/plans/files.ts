/** Tells what a planner's file is, and has the server read it. */
import { call, query, Refusal } from '../api.js';
import { go } from '../state.js';
import { nameOfFile } from '../words.js';

export type FileKind = 'network' | 'sites' | 'feed' | 'game';
export type FileOptions = Record<string, string | undefined>;

/** A zip lists its files at its end. */
const ZIP_INDEX_BYTES = 65_536;
const FIRST_TEAMS = 2;

/** The files last dropped, which can be read again in another way. */
export const inHand: {
  files: File[];
  kind?: FileKind;
  options: FileOptions;
  storedId?: string;
  columns?: string[];
  mapping?: Record<string, string | number>;
} = { files: [], options: {} };

/** Of two files, the one with the nodes says so, or else is the smaller. */
export function importFiles(files: File[]): void {
  const isNodes = ({ name }: File): number => Number(/node|coord|\.co$/i.test(name));
  const sorted = files.toSorted((a, b) => isNodes(a) - isNodes(b) || b.size - a.size);
  Object.assign(inHand, {
    files: sorted,
    kind: undefined,
    options: {},
    storedId: undefined,
    columns: undefined,
    mapping: undefined,
  });
  // Each drop has an address of its own, so that a second file is read too.
  go({ import: Date.now().toString(36) });
}

async function gameIn(file: File): Promise<object | undefined> {
  try {
    const given = JSON.parse(await file.text());
    return given.game ? given : given.kind && { game: given };
  } catch {
    return undefined;
  }
}

/** The likeliest first. */
export async function kindsOf([file, second]: File[]): Promise<FileKind[]> {
  if (/\.zip$/i.test(file.name) && (await file.slice(-ZIP_INDEX_BYTES).text()).includes('stop_times.txt'))
    return ['feed'];
  if (/\.json$/i.test(file.name) && (await gameIn(file))) return ['game'];
  return !second && /\.(?:csv|tsv|txt|xlsx)$/i.test(file.name) ? ['network', 'sites'] : ['network'];
}

/** Answers the address at which to go on. */
export async function store(kind: FileKind, options: FileOptions): Promise<Record<string, string>> {
  const { files } = inHand;
  if (files.length > (kind === 'network' ? 2 : 1))
    throw new Refusal({
      detail: 'Drop one file, or a network and the file of its nodes. The parts of a shapefile go into one zip.',
    });
  if (kind === 'game')
    return { equilibrium: (await call<{ id: string }>('POST', 'equilibria?wait=0', await gameIn(files[0]))).id };
  const name = nameOfFile(files[0]);
  const form = new FormData();
  for (const [i, file] of files.entries()) form.append(i === 0 ? 'file' : 'nodes', file);
  const { id, columns, mapping } = await (kind === 'sites'
    ? call<typeof inHand & { id: string }>(
        'POST',
        `games/from-sites${query({ ...options, name, teams: FIRST_TEAMS })}`,
        files[0],
      )
    : call<typeof inHand & { id: string }>('POST', `networks${query({ ...options, name })}`, form));
  Object.assign(inHand, { kind, options, storedId: id, columns, mapping });
  return { [kind === 'sites' ? 'game' : 'network']: id };
}
