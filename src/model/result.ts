/** What the results of all kinds of game have in common. */
import Type, { type Static } from 'typebox';
import { Choice, Closed, Positive, Warning } from './schema.js';
import { strategyFields } from './strategy.js';

export const SolveOptions = Closed(
  {
    engine: Type.Optional(
      Choice(['auto', 'glpk', 'network-simplex'], {
        description: '`auto`, the default, takes glpk.js for games of ordinary size and a network algorithm above.',
      }),
    ),
    timeLimit: Type.Optional(Positive('The most seconds to spend solving.')),
  },
  { title: 'SolveOptions' },
);
export type SolveOptions = Static<typeof SolveOptions>;

export const Progress = Type.Object(
  {
    phase: Choice(['preparing', 'solving', 'decomposing', 'certifying']),
    lower: Type.Optional(Type.Number({ description: "A proven lower bound on the attacker's payoff." })),
    upper: Type.Optional(Type.Number({ description: "A proven upper bound on the attacker's payoff." })),
    seconds: Type.Optional(Type.Number({ description: 'On a server: the time used, which `timeLimit` bounds.' })),
    payoffOf: Type.Optional(
      Choice(['defender'], { description: "Present where the bounds are on the defender's payoff instead." }),
    ),
  },
  { title: 'Progress' },
);
export type Progress = Static<typeof Progress>;

export const Payoffs = Type.Object({ attacker: Type.Number(), defender: Type.Number() }, { title: 'Payoffs' });

export const defenderFields = {
  ...strategyFields,
  expectedCost: Type.Number({ description: 'The mean cost of the inspections in one draw.' }),
};

export const Defender = Type.Object(defenderFields, { title: 'Defender' });
export type Defender = Static<typeof Defender>;

const Solver = Type.Object(
  {
    engine: Type.String({ description: 'What solved it.' }),
    seconds: Type.Number({ description: 'From the game as given to the certified result.' }),
  },
  { title: 'Solver' },
);

export const Unchecked = Type.Array(Type.String(), {
  description: 'The claims that could not be checked, each as a sentence. Absent when all were.',
});

export const certificateFields = {
  gap: Type.Number({ description: 'The most that either player could gain by deviating.' }),
  exact: Type.Boolean({ description: "Whether the gap is proven to be within 1e-7 of the game's own value." }),
  unchecked: Type.Optional(Unchecked),
};

export const resultFields = { payoffs: Payoffs, defender: Defender, solver: Solver, warnings: Type.Array(Warning) };

export const Verdict = Type.Object(
  {
    ...certificateFields,
    faults: Type.Array(Type.String(), {
      description: 'What is wrong with the result; empty when it is all that it claims.',
    }),
  },
  { title: 'Verdict', description: 'What the independent check found.' },
);
export type Verdict = Static<typeof Verdict>;

export const budgetPrice = Type.Number({ description: 'What the defender would gain per unit of further budget.' });

export const boundFields = {
  lower: Type.Number({ description: "A proven lower bound on the attacker's payoff." }),
  upper: Type.Number({ description: "A proven upper bound on the attacker's payoff." }),
};
