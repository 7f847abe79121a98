export { type HasStrategy, listRoutes, listStrategy, type SolveSettings, sample, solve, verify } from './library.js';
export { CordonError, type Fault } from './model/errors.js';
export type { EdgeFlow, FlowGame, FlowResult, FlowRoute } from './model/flow-interdiction.js';
export type { Game, GameResult, ResultOf, Route } from './model/game.js';
export type { Network, NetworkEdge, NetworkNode } from './model/network.js';
export type { Progress, SolveOptions, Verdict } from './model/result.js';
export type { Warning } from './model/schema.js';
export type { InspectionSet, Sample, SampleRequest, Samples, Site, Strategy } from './model/strategy.js';
