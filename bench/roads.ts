/** The road cases of the conformance suite, read from a folder outside the project. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readNetworkFiles } from '#dist/formats/read/read-network.js';
import type { CheckpointGame, FlowGame, Network } from '#dist/index.js';
import { NO_LIMITS } from '#dist/model/limits.js';

export interface RoadCase {
  file: string;
  sources: string[];
  sinks: string[];
  attackerValue: number;
}

/** `folder` may hold the cases, the networks, or both below it. */
export function find(folder: string, name: string): string {
  const places = ['.', 'data', 'conformance/cases', '../conformance/cases', '../../data'].map((place) =>
    join(folder, place, name),
  );
  const path = places.find((place) => existsSync(place));
  if (!path) throw new Error(`${name} is in none of ${places.join(', ')}.`);
  return path;
}

export function roadCases(folder: string): RoadCase[] {
  return JSON.parse(readFileSync(find(folder, 'roads.json'), 'utf8')).map(({ road }: { road: RoadCase }) => road);
}

export function manyTeamsCases(folder: string): { name: string; streets: string; game: CheckpointGame }[] {
  return JSON.parse(readFileSync(find(folder, 'many-teams.json'), 'utf8'));
}

/** With the suite's edge ids and inspection costs. */
export function roadNetwork(folder: string, file: string): Network {
  const { network } = readNetworkFiles({ network: readFileSync(find(folder, file)) }, {}, NO_LIMITS);
  return {
    ...network,
    edges: network.edges.map((edge, i) => ({ id: `e${i}`, ...edge, inspectionCost: 200 + ((7919 * i) % 3000) })),
  };
}

export function roadGame(folder: string, { file, ...rest }: RoadCase): FlowGame {
  return { kind: 'flow-interdiction', network: roadNetwork(folder, file), ...rest, defenderValue: 1 };
}
