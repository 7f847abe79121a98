export type { ImportedNetwork } from './formats/read/read-network.js';
export {
  audit,
  decompose,
  type HasStrategy,
  listRoutes,
  listStrategy,
  readNetwork,
  type SolveSettings,
  sample,
  solve,
  verify,
} from './library.js';
export type { Audit, AuditRequest } from './model/audit.js';
export type { CheckpointGame, CheckpointResult, CheckpointRoute } from './model/checkpoint.js';
export type { CoverageGame, CoverageResult } from './model/coverage.js';
export type { DecompositionRequest, DecompositionResult } from './model/decomposition.js';
export type { DeterrenceGame, DeterrenceResult } from './model/deterrence.js';
export { CordonError, type Fault } from './model/errors.js';
export type { EdgeFlow, FlowGame, FlowResult, FlowRoute } from './model/flow-interdiction.js';
export type { Game, GameResult, ResultOf, Route } from './model/game.js';
export type { ImportOptions } from './model/import.js';
export type { Network, NetworkEdge, NetworkNode } from './model/network.js';
export type { OracleRequest, OracleSet, OracleSystem } from './model/oracle-system.js';
export type { Progress, SolveOptions, Verdict } from './model/result.js';
export type { Warning } from './model/schema.js';
export type { InspectionSet, Sample, SampleRequest, Samples, Site, Strategy } from './model/strategy.js';
export type { SetSystem } from './model/system.js';
export type { TargetsGame, TargetsResult } from './model/targets.js';
