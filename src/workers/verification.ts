/** The worker task behind POST /v1/verifications. */
import { readJson } from '../formats/text/json.js';
import { VerificationEnvelope } from '../games/requests.js';
import { checkPairedSets } from '../games/systems/schema.js';
import { verifyResult } from '../games/verify.js';
import { malformed } from '../model/errors.js';
import type { Verdict } from '../model/result.js';
import { validate } from '../model/validate.js';
import { adoptNetwork, type NetworkNeeded, type Submission } from './intake.js';

export async function verify({ body, limits, network }: Submission): Promise<Verdict | NetworkNeeded> {
  const { game, decomposition, result } = validate(VerificationEnvelope, readJson(body, limits));
  if (game && decomposition) throw malformed('/decomposition', 'Give "game" or "decomposition", not both.');
  const input = game ?? decomposition;
  if (!input) throw malformed('/game', 'There is nothing to check the result against; add "game" or "decomposition".');
  const pointer = game ? '/game' : '/decomposition';
  const needed = adoptNetwork(input, pointer, network);
  if (needed) return needed;
  if ('system' in input) checkPairedSets(input.system, limits);
  return verifyResult(input, result, pointer);
}
