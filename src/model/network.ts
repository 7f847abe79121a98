import Type, { type Static } from 'typebox';
import { Amount, Closed, Id, StoredId } from './schema.js';

const label = Type.Optional(Type.String({ description: 'A name for people to read.' }));
const capacity = Type.Optional(Amount('The most flow that can pass. Unlimited when left out.'));

export const Position = Type.Array(Type.Number(), { minItems: 2, maxItems: 2, description: '`[x, y]`.' });

export const NetworkNode = Closed(
  {
    id: Id('Any text. An integer stands for its decimal string.'),
    label,
    x: Type.Optional(Type.Number({ description: 'Longitude, or any horizontal coordinate.' })),
    y: Type.Optional(Type.Number({ description: 'Latitude, or any vertical coordinate.' })),
    inspectionCost: Type.Optional(Amount('The cost of inspecting here. A node without one cannot be inspected.')),
    capacity,
    through: Type.Optional(Type.Boolean({ description: 'With `false`, routes may start or end here but not pass.' })),
  },
  { title: 'Node' },
);
export type NetworkNode = Static<typeof NetworkNode>;

export const NetworkEdge = Closed(
  {
    id: Type.Optional(Id('`from->to` when left out; later parallel edges become `from->to#2`, `#3` and so on.')),
    label,
    from: Id(),
    to: Id(),
    capacity,
    cost: Type.Optional(Amount('What the attacker pays for each unit moved. 0 when left out.')),
    inspectionCost: Type.Optional(Amount('The cost of inspecting here. 1 when left out.')),
    inspectable: Type.Optional(Type.Boolean({ description: '`true` when left out.' })),
    directed: Type.Optional(Type.Boolean({ description: 'Overrides the setting of the network.' })),
    path: Type.Optional(Type.Array(Position, { description: 'Its bends, from `from` to `to`, without those two.' })),
  },
  { title: 'Edge' },
);
export type NetworkEdge = Static<typeof NetworkEdge>;

export const Network = Closed(
  {
    directed: Type.Optional(
      Type.Boolean({
        description: '`true` when left out. An undirected edge has one capacity and one inspection for both ways.',
      }),
    ),
    crs: Type.Optional(
      Type.String({
        maxLength: 10_000,
        description:
          'The coordinate system: a code such as `EPSG:27700`, WKT or a PROJ string. When left out, coordinates that can be longitude and latitude are taken as such, and others as metres.',
      }),
    ),
    nodes: Type.Optional(Type.Array(NetworkNode, { description: 'Only nodes that carry fields need listing.' })),
    edges: Type.Array(NetworkEdge),
  },
  { title: 'Network' },
);
export type Network = Static<typeof Network>;

/** The two ways to give a network. Exactly one must be used. */
export const networkFields = {
  network: Type.Optional(Network),
  networkId: Type.Optional(StoredId('A stored network, in place of `network`. It is copied.')),
};

export interface HasNetwork {
  network?: Network;
  networkId?: string;
}

/** The network of a game or of a decomposition request, if it has one. */
export function networkOf(input: object): Network | undefined {
  return (('system' in input ? input.system : input) as HasNetwork).network;
}
