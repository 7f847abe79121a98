import Type, { type Static } from 'typebox';
import { FlowGame, FlowResult, FlowRoute } from './flow-interdiction.js';
import { Tagged } from './schema.js';

export const Game = Tagged('kind', [FlowGame], { title: 'Game' });
export type Game = Static<typeof Game>;

export const GameResult = Tagged('kind', [FlowResult], { title: 'GameResult' });
export type GameResult = Static<typeof GameResult>;

export type ResultOf<G extends Pick<Game, 'kind'>> = Extract<GameResult, { kind: G['kind'] }>;

export const Route = Type.Union([FlowRoute]);
export type Route = Static<typeof Route>;
