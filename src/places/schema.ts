import Type, { type Static } from 'typebox';
import { Choice, Closed } from '../model/schema.js';

const text = (description: string): Type.TOptional<Type.TString> => Type.Optional(Type.String({ description }));

export const placeQueryFields = {
  q: text('Words of a label, or an id. Case and accents are ignored, and the best matches come first.'),
  near: text('`x,y`, or longitude and latitude. The nearest node comes first, and then all else by distance.'),
  at: text(
    'The nodes of one place, as the command takes it: an id, a label, `Street & Street`, `@x,y`, `Label@x,y`, `map-edge`, `crossing:POLYGON` or `inside:POLYGON`. A polygon is `x,y,x,y,…`, WKT or GeoJSON.',
  ),
  type: Type.Optional(Choice(['node', 'edge'], { description: 'Only these.' })),
};

export const PlaceQuery = Closed(placeQueryFields);
export type PlaceQuery = Static<typeof PlaceQuery>;

export const Place = Type.Object(
  {
    type: Choice(['node', 'edge']),
    id: Type.String(),
    label: Type.Optional(Type.String()),
    x: Type.Optional(Type.Number({ description: "In the network's coordinates. For an edge, its middle." })),
    y: Type.Optional(Type.Number()),
    from: Type.Optional(Type.String()),
    to: Type.Optional(Type.String()),
    metres: Type.Optional(Type.Number({ description: 'The distance from `near`.' })),
  },
  { title: 'Place' },
);
export type Place = Static<typeof Place>;
