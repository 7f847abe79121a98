/** The fields with which a planner states rules, and those that show what a plan leaves open. */
import Type, { type Static } from 'typebox';
import { Id, Probability } from './schema.js';

export const ruleFields = {
  always: Type.Optional(
    Type.Array(Id(), { description: 'Sites that are in every draw. Each uses up a team, or its cost.' }),
  ),
  never: Type.Optional(Type.Array(Id(), { description: 'Sites that are in no draw.' })),
};

export function Detection(description: string): Type.TNumber {
  return Type.Number({ exclusiveMinimum: 0, maximum: 1, description: `${description} 1 when left out.` });
}

const Exposure = Type.Object(
  {
    target: Type.String(),
    caught: Probability('The chance that the best attack on it is caught. 1 if it cannot be reached.'),
    gain: Type.Number({ description: 'What that attack gains.' }),
  },
  { title: 'Exposure' },
);
export type Exposure = Static<typeof Exposure>;

export const Exposures = Type.Array(Exposure, { description: "One for each target, in the game's order." });

export const TypeAttacks = Type.Array(Type.Object({ id: Type.String(), target: Type.String() }), {
  description: 'With several types of attacker: the target of each.',
});
