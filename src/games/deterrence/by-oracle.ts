/** The deterrence game on a system that is known only through a user's functions. */
import { senseless, within } from '../../model/errors.js';
import { byElement, idsOf } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import { validate } from '../../model/validate.js';
import { OTHER_SETS, sampledSystem } from '../decomposition/certify-by-oracle.js';
import { oracleFamily } from '../decomposition/oracle-families.js';
import type { OracleGame } from '../decomposition/oracle-schema.js';
import { UserOracles } from '../decomposition/user-oracles.js';
import { Run } from '../kind.js';
import { type Bracket, verdictOn } from '../proof/bracket.js';
import { closestResult } from '../systems/attempts.js';
import { certifyDeterrence } from './certify.js';
import { attemptsByMarginals, prepare, subjectOf } from './index.js';
import { DeterrenceResult } from './schema.js';

export function deterByOracle(game: OracleGame, run: Run): Promise<DeterrenceResult> {
  const oracles = new UserOracles(game.system);
  const { ground } = oracles;
  const closed = ground.costs.indexOf(Infinity);
  if (closed >= 0) {
    const pointer = `/system/network/edges/${closed}/inspectable`;
    throw senseless('structure-violated', pointer, 'In a game on "planar-paths" every edge must be inspectable.');
  }
  const { family } = oracleFamily(oracles);
  const prepared = prepare(game, {
    system: { form: 'listed', type: 'explicit', ground, sets: [], order: [] },
    family,
    mostViolated: family.mostViolated,
    nameSet: ({ elements, requirement }) => ({ elements: idsOf(ground, elements), requirement }),
  });
  const check = (result: DeterrenceResult): Promise<Bracket> => certify(game, oracles, result, run);
  return closestResult(attemptsByMarginals(prepared, family, run), check, subjectOf(game), run);
}

export async function verifyDeterrenceByOracle(game: OracleGame, output: unknown): Promise<Verdict> {
  const result = within('/result', () => validate(DeterrenceResult, output));
  return verdictOn(await certify(game, new UserOracles(game.system), result, new Run({})), result.certificate);
}

async function certify(game: OracleGame, oracles: UserOracles, result: DeterrenceResult, run: Run): Promise<Bracket> {
  const { ground } = oracles;
  const tools = await run.tools();
  const claimed = [...result.attacker.sets, ...(result.certificate.packing ?? [])];
  const system = sampledSystem(oracles, result.defender.sites, claimed, tools);
  const costs = byElement(ground, game.inspectionCosts, '/inspectionCosts', ground.costs);
  const bracket = certifyDeterrence({ system, costs, budget: game.budget }, result, tools);
  bracket.findings.leaveUnchecked(OTHER_SETS);
  return bracket;
}
