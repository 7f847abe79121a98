import { VerificationRequest } from '../../games/requests.js';
import { Verdict } from '../../model/result.js';
import { Closed } from '../../model/schema.js';
import { check } from '../../service/check.js';
import type { App } from '../context.js';
import { bodyBytes } from '../plugins/bodies.js';
import { answer, problems } from '../schemas.js';

/** A verification is no job: its caller waits on the line. */
const SECONDS = 60;

const oneGate = {
  game: {
    kind: 'targets',
    teams: 1,
    targets: [{ id: 'gate', defender: { covered: 0, uncovered: -5 }, attacker: { covered: -1, uncovered: 5 } }],
  },
  result: {
    kind: 'targets',
    payoffs: { attacker: -1, defender: 0 },
    defender: {
      sites: [{ id: 'gate', probability: 1, intervals: [[0, 1]] }],
      supportSize: 1,
      strategy: [{ probability: 1, inspect: ['gate'] }],
      expectedCost: 1,
    },
    attacker: { target: 'gate' },
    certificate: { gap: 0, exact: true },
    solver: { engine: 'origami', seconds: 0 },
    warnings: [],
  },
};

export function verificationRoutes(app: App): void {
  app.post(
    '/v1/verifications',
    {
      schema: {
        tags: ['verifications'],
        operationId: 'verifyResult',
        'x-role': 'planner',
        summary: 'Check a result',
        description: `Checks what a result claims against its game or decomposition request. A wrong result is answered with 200 too, and its \`faults\`. Nothing is stored. The check is given up after ${SECONDS} seconds.`,
        querystring: Closed({}),
        body: { ...VerificationRequest, 'x-examples': { gate: { summary: 'One team at one gate', value: oneGate } } },
        response: { 200: answer('What the check found.', Verdict), ...problems(400, 413, 422) },
      },
    },
    async (request) => (await check(request.backend, 'verify', bodyBytes(request), { seconds: SECONDS })).checked,
  );
}
