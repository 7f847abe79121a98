import { DecompositionRequest, DecompositionResult } from '../../games/decomposition/schema.js';
import type { Drawables } from '../../service/drawables.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_DECOMPOSITION } from '../examples.js';
import { type JobResource, jobRoutes } from './jobs.js';
import { strategyRoutes } from './strategies.js';

const decompositions: JobResource = {
  collection: 'decompositions',
  noun: 'Decomposition',
  plural: 'Decompositions',
  request: DecompositionRequest,
  result: DecompositionResult,
  exampleId: EXAMPLE_DECOMPOSITION,
  onCreate: {
    summary: 'Turn marginals into a distribution',
    description:
      'Finds a distribution that draws each element with its marginal and hits each set as often as it requires. That none exists is an answer too, and comes with its proof. A system that lacks the structure of its `type` is refused as `structure-violated`.',
  },
};

export function decompositionRoutes(app: App, context: Context, drawables: Drawables): void {
  jobRoutes(app, context, decompositions);
  strategyRoutes(app, context, drawables, decompositions);
}
