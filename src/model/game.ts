import Type, { type Static } from 'typebox';
import { CheckpointGame, CheckpointResult, CheckpointRoute } from './checkpoint.js';
import { CoverageGame, CoverageResult } from './coverage.js';
import { DeterrenceGame, DeterrenceResult } from './deterrence.js';
import { FlowGame, FlowResult, FlowRoute } from './flow-interdiction.js';
import { Tagged } from './schema.js';
import { TargetsGame, TargetsResult } from './targets.js';

export const Game = Tagged('kind', [FlowGame, CheckpointGame, TargetsGame, DeterrenceGame, CoverageGame], {
  title: 'Game',
});
export type Game = Static<typeof Game>;

export const GameResult = Tagged(
  'kind',
  [FlowResult, CheckpointResult, TargetsResult, DeterrenceResult, CoverageResult],
  { title: 'GameResult' },
);
export type GameResult = Static<typeof GameResult>;

export type ResultOf<G extends Pick<Game, 'kind'>> = Extract<GameResult, { kind: G['kind'] }>;

export const Route = Type.Union([FlowRoute, CheckpointRoute]);
export type Route = Static<typeof Route>;
