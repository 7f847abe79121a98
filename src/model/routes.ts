/** How an attacker crosses a network. */
import Type, { type Static } from 'typebox';
import { Probability } from './schema.js';

const routeFields = {
  nodes: Type.Array(Type.String()),
  edges: Type.Array(Type.String()),
  detection: Probability('The chance that a draw inspects a site on this route.'),
};

export const EdgeFlow = Type.Object(
  { edge: Type.String(), from: Type.String(), to: Type.String(), flow: Type.Number() },
  { title: 'EdgeFlow', description: '`from` and `to` give the direction of travel.' },
);
export type EdgeFlow = Static<typeof EdgeFlow>;

export const FlowRoute = Type.Object({ ...routeFields, flow: Type.Number() }, { title: 'FlowRoute' });
export type FlowRoute = Static<typeof FlowRoute>;

export const CheckpointRoute = Type.Object(
  { ...routeFields, probability: Probability() },
  { title: 'CheckpointRoute' },
);
export type CheckpointRoute = Static<typeof CheckpointRoute>;

export const Route = Type.Union([FlowRoute, CheckpointRoute]);
export type Route = Static<typeof Route>;
