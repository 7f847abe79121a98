/** The flags that complete a request to `cordon decompose` or `cordon verify`, and the sets of its answer. */
import { once } from 'node:events';
import type { Command } from 'commander';
import { distributionAsCsv } from '../formats/write/distribution.js';
import type { DecompositionRequest, DecompositionResult } from '../games/decomposition/schema.js';
import { listStrategy, readMarginals } from '../library.js';
import type { ImportOptions } from '../model/import.js';
import { readBytes, readDocument } from './files.js';
import { parseNumber } from './game-flags.js';
import { warn } from './terminal.js';

export interface MarginalFlags extends Pick<ImportOptions, 'layer' | 'encoding' | 'decimal'> {
  marginals?: string;
  tolerance?: number;
}

export function addMarginalFlags(command: Command): Command {
  return command
    .option('--marginals <file>', 'a table of ids and marginals, such as 0.25, 1/4 or 25%')
    .option('--tolerance <number>', 'how far each rounded marginal may move', parseNumber);
}

export function loadDecomposition(path: string, flags: MarginalFlags): DecompositionRequest {
  const { layer, encoding, decimal, tolerance } = flags;
  const request = readDocument(path) as DecompositionRequest;
  const table =
    flags.marginals === undefined ? undefined : readMarginals(readBytes(flags.marginals), { layer, encoding, decimal });
  warn(table?.warnings ?? []);
  return { ...request, ...(table && { marginals: table.marginals }), ...(tolerance !== undefined && { tolerance }) };
}

export async function printSets(result: DecompositionResult): Promise<void> {
  for (const piece of distributionAsCsv(listStrategy(result)))
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
}
