export type { ImportedNetwork } from './formats/read/read-network.js';
export type { ImportedSites } from './formats/read/site-list.js';
export type { RosterFormat } from './formats/write/roster.js';
export type { CheckpointGame, CheckpointResult } from './games/checkpoint/schema.js';
export type { Comparison, ComparisonRequest } from './games/compare.js';
export type { CoverageGame, CoverageResult } from './games/coverage/schema.js';
export type { OracleGame, OracleRequest, OracleSet, OracleSystem } from './games/decomposition/oracle-schema.js';
export type { DecompositionRequest, DecompositionResult } from './games/decomposition/schema.js';
export type { DeterrenceGame, DeterrenceResult } from './games/deterrence/schema.js';
export type { FareInspectionGame, FareInspectionResult } from './games/fare-inspection/schema.js';
export type { FlowGame, FlowResult } from './games/flow-interdiction/schema.js';
export type { Game, GameResult, ResultOf } from './games/kinds.js';
export type { PatrolGame, PatrolResult } from './games/patrol/schema.js';
export type { SetSystem } from './games/systems/schema.js';
export type { TargetsGame, TargetsResult } from './games/targets/schema.js';
export {
  audit,
  compare,
  decompose,
  describeFeed,
  findPlaces,
  type HasStrategy,
  listRoutes,
  listStrategy,
  readMarginals,
  readNetwork,
  readRiders,
  readSites,
  readTimetable,
  type SolveSettings,
  sample,
  solve,
  verify,
} from './library.js';
export type { Audit, AuditRequest, KeptRoster, RosterAuditRequest, RosterFileOptions } from './model/audit.js';
export { CordonError, type Fault } from './model/errors.js';
export type { FeedContents, FeedOptions, ImportedTimetable, PlacedRiders, RiderOptions } from './model/feed.js';
export type { ImportOptions } from './model/import.js';
export type { Network, NetworkEdge, NetworkNode } from './model/network.js';
export type { Progress, SolveOptions, Verdict } from './model/result.js';
export type { Duty, Roster } from './model/roster.js';
export type { CheckpointRoute, EdgeFlow, FlowRoute, Route } from './model/routes.js';
export type { Exposure } from './model/rules.js';
export type { Warning } from './model/schema.js';
export type { SiteListOptions } from './model/site-list.js';
export type { InspectionSet, Sample, SampleRequest, Samples, Site, Strategy } from './model/strategy.js';
export type { Ride, Timetable } from './model/timetable.js';
export type { Place, PlaceQuery } from './places/schema.js';
export { drawRoster, type Plan, type RosterRequest, readRoster, writeRoster } from './rosters/library.js';
