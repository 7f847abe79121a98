import Type, { type Static } from 'typebox';
import { certificateFields, defenderFields, resultFields } from '../../model/result.js';
import { Detection, Exposures, ruleFields, TypeAttacks } from '../../model/rules.js';
import { Amount, Closed, Id, Name, Probability, Teams } from '../../model/schema.js';
import { Post } from '../../model/strategy.js';

const Stakes = Closed(
  { covered: Type.Number(), uncovered: Type.Number() },
  { title: 'Stakes', description: "A player's payoff from an attack on the target, with a team there and without." },
);

const payoffFields = {
  value: Type.Optional(
    Amount(
      'In place of the four payoffs: the attacker gains it and the defender loses it, unless the attack is caught.',
    ),
  ),
  defender: Type.Optional(Stakes),
  attacker: Type.Optional(Stakes),
};

const Target = Closed(
  {
    id: Id(),
    label: Type.Optional(Type.String({ description: 'For people.' })),
    ...payoffFields,
    detection: Type.Optional(Detection('The chance that a team there catches an attack.')),
    atLeast: Type.Optional(Probability('The least share of draws that cover it.')),
    x: Type.Optional(Type.Number({ description: 'Its position, for maps: longitude, where it is in degrees.' })),
    y: Type.Optional(Type.Number()),
  },
  { title: 'Target' },
);
export type Target = Static<typeof Target>;

const TeamGroup = Closed(
  {
    name: Name,
    count: Type.Integer({ minimum: 0 }),
    posts: Type.Optional(
      Type.Array(Type.Array(Id(), { minItems: 1 }), {
        description: 'A team takes one post and covers all of its targets, or is idle. Any one target when left out.',
      }),
    ),
  },
  { title: 'TeamGroup' },
);
export type TeamGroup = Static<typeof TeamGroup>;

const AttackerType = Closed(
  {
    id: Id(),
    probability: Probability(),
    targets: Type.Optional(
      Type.Array(Closed({ id: Id(), ...payoffFields }), { description: 'Payoffs that differ for this type.' }),
    ),
  },
  { title: 'AttackerType' },
);

export const TargetsGame = Closed(
  {
    kind: Type.Literal('targets'),
    name: Type.Optional(Name),
    teams: Type.Unsafe<number | TeamGroup[]>({
      ...Teams,
      type: ['integer', 'array'],
      items: TeamGroup,
      description: 'How many targets can be covered at once; or groups of teams, each with its own posts.',
    }),
    targets: Type.Array(Target, { minItems: 1 }),
    ...ruleFields,
    attackers: Type.Optional(
      Type.Array(AttackerType, {
        minItems: 1,
        maxItems: 100,
        description: 'Types of attacker, who all see the same plan.',
      }),
    ),
  },
  { title: 'TargetsGame', description: 'Teams cover targets. The attacker learns the odds, then attacks one.' },
);
export type TargetsGame = Static<typeof TargetsGame>;

const CoverLimit = Type.Object(
  { weights: Type.Array(Type.Number()), most: Type.Number() },
  { description: "No draw covers targets whose weights, in the game's order, add up to more than `most`." },
);

export const TargetsResult = Type.Object(
  {
    kind: Type.Literal('targets'),
    ...resultFields,
    defender: Type.Object({
      ...defenderFields,
      posts: Type.Optional(
        Type.Array(Post, { description: 'With groups of teams: which takes which post, and when.' }),
      ),
    }),
    exposure: Type.Optional(Exposures),
    attacker: Type.Object({
      target: Type.String({ description: 'With several types, that of the likeliest.' }),
      types: Type.Optional(TypeAttacks),
    }),
    certificate: Type.Object({
      ...certificateFields,
      lower: Type.Optional(Type.Number({ description: 'With posts or types: what this plan gives the defender.' })),
      upper: Type.Optional(Type.Number({ description: 'With posts or types: no plan gives the defender more.' })),
      limits: Type.Optional(Type.Array(CoverLimit, { description: 'With posts: what `upper` rests on.' })),
    }),
  },
  { title: 'TargetsResult' },
);
export type TargetsResult = Static<typeof TargetsResult>;
