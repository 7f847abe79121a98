/** The GeoJSON that Cordon writes, for generated clients. */
import Type from 'typebox';

const Position = Type.Array(Type.Number(), { minItems: 2 });

const Feature = Type.Object(
  {
    type: Type.Literal('Feature'),
    geometry: Type.Union([
      Type.Object({ type: Type.Literal('Point'), coordinates: Position }),
      Type.Object({ type: Type.Literal('LineString'), coordinates: Type.Array(Position) }),
      Type.Null(),
    ]),
    properties: Type.Object({}, { additionalProperties: true, description: 'The columns of the CSV form.' }),
  },
  { title: 'Feature' },
);

export const FeatureCollection = Type.Object(
  {
    type: Type.Literal('FeatureCollection'),
    crs: Type.Optional(
      Type.Object(
        { type: Type.Literal('name'), properties: Type.Object({ name: Type.String() }) },
        { description: 'Only if the coordinates could not be made longitude and latitude.' },
      ),
    ),
    features: Type.Array(Feature),
  },
  { title: 'FeatureCollection' },
);
