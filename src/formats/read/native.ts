/** Cordon's own JSON: a network, or a game or an answer that holds one. */
import { within } from '../../model/errors.js';
import { Network, type NetworkEdge } from '../../model/network.js';
import { validate } from '../../model/validate.js';
import { quote } from '../../model/wording.js';
import type { Reading } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import type { BuiltNetwork } from './build.js';
import { mergePairs, oppositePairs, wantsMerging } from './two-way.js';

const AMOUNTS = ['capacity', 'cost', 'inspectionCost'] as const;

export function readNative(value: unknown, reading: Reading): BuiltNetwork {
  const { options, warnings } = reading;
  const holder = value as { network?: unknown; game?: { network?: unknown } } | null;
  const pointer = holder?.game?.network ? '/game/network' : holder?.network ? '/network' : '';
  const given = within(pointer, () => validate(Network, holder?.game?.network ?? holder?.network ?? value));
  if (pointer) warnings.push({ code: 'network-only', detail: `Only ${pointer} was read from this document.` });

  const used = new Set<string>();
  for (const edge of given.edges) for (const field in edge) used.add(field);
  const mapping: BuiltNetwork['mapping'] = Object.fromEntries([...used].map((field) => [field, field]));
  for (const field of ['from', 'to', 'id', 'label'] as const) {
    if ((options[field] ?? field) !== field) throw unreadable(`"${field}" cannot be changed in a JSON network.`, field);
  }
  const overridden = AMOUNTS.filter((field) => options[field] !== undefined);
  for (const field of overridden) {
    const choice = options[field] as string;
    if (choice === '') delete mapping[field];
    else if (AMOUNTS.some((amount) => amount === choice && used.has(amount))) mapping[field] = choice;
    else if (Number(choice) >= 0 && Number(choice) < Infinity) mapping[field] = Number(choice);
    else throw unreadable(`"${field}" must be a number or a numeric field of the edges, not ${quote(choice)}.`, field);
  }
  let edges = given.edges.map((edge): NetworkEdge => {
    const copy = { ...edge };
    if (options.directed !== undefined) delete copy.directed;
    for (const field of overridden) {
      const source = mapping[field];
      copy[field] = typeof source === 'string' ? edge[source as typeof field] : source;
    }
    return copy;
  });
  if (wantsMerging(reading) && given.directed !== false)
    edges = mergePairs(
      edges,
      oppositePairs(edges, () => ({}), reading),
      reading,
    );
  const direction = options.directed === undefined ? {} : { directed: options.directed };
  return { network: { ...given, ...direction, edges }, mapping, columns: [...used] };
}
