import Type, { type Static } from 'typebox';
import { Choice, Closed, OrNull, Probability, Warning } from './schema.js';

/** A list in a result that would hold more ids than this is null, and is paged instead. */
export const MOST_INLINE_IDS = 10_000;

export const positionFields = {
  x: Type.Optional(Type.Number({ description: "In the network's own coordinates: the middle of an edge, or a node." })),
  y: Type.Optional(Type.Number()),
};

export const Site = Type.Object(
  {
    id: Type.String(),
    type: Type.Optional(Choice(['edge', 'node'], { description: 'Present where the sites are parts of a network.' })),
    label: Type.Optional(Type.String()),
    place: Type.Optional(
      Type.String({ description: 'In a network: where it is, in words that may change between releases.' }),
    ),
    ...positionFields,
    probability: Probability('How often the site is inspected.'),
    intervals: Type.Array(Type.Array(Probability(), { minItems: 2, maxItems: 2 }), {
      description: 'Half-open `[start, end)` pairs. The site is inspected when a uniform draw falls in one.',
    }),
  },
  { title: 'Site' },
);
export type Site = Static<typeof Site>;

const postFields = { team: Type.String({ description: "The group's name." }), targets: Type.Array(Type.String()) };

export const Post = Type.Object(
  { ...postFields, probability: Site.properties.probability, intervals: Site.properties.intervals },
  { title: 'Post', description: 'One team takes it when the draw that picks the sites falls in one of its intervals.' },
);
export type Post = Static<typeof Post>;

export const InspectionSet = Type.Object(
  { probability: Probability(), inspect: Type.Array(Type.String()) },
  { title: 'InspectionSet' },
);
export type InspectionSet = Static<typeof InspectionSet>;

export const strategyFields = {
  sites: Type.Array(Site, { description: 'The sites of positive probability.' }),
  supportSize: Type.Integer({ description: 'The number of different sets that can be drawn.' }),
  strategy: OrNull(Type.Array(InspectionSet), 'Each set once. `null` past 10,000 ids in all; `/strategy` pages it.'),
};
export type Strategy = Static<Type.TObject<typeof strategyFields>>;

export const SampleRequest = Closed(
  {
    count: Type.Optional(Type.Integer({ minimum: 1, description: 'The number of draws. 1 when left out.' })),
    seed: Type.Optional(
      Type.String({
        minLength: 1,
        maxLength: 1000,
        description: 'A secret that fixes the draws. When left out, 128 random bits are taken and returned.',
      }),
    ),
    firstIndex: Type.Optional(
      Type.Integer({ minimum: 0, maximum: 1e15, description: 'Where to continue a roster. 0 when left out.' }),
    ),
    startDate: Type.Optional(
      Type.String({ description: 'The date of draw 0, as `2027-01-31`. Draws then have dates.' }),
    ),
    shiftsPerDay: Type.Optional(
      Type.Integer({ minimum: 1, maximum: 1440, description: 'Draws on each date. 1 when left out.' }),
    ),
  },
  { title: 'SampleRequest' },
);
export type SampleRequest = Static<typeof SampleRequest>;

export const Sample = Type.Object(
  {
    index: Type.Integer(),
    date: Type.Optional(Type.String()),
    shift: Type.Optional(Type.Integer({ description: 'From 1.' })),
    inspect: Type.Array(Type.String()),
    posts: Type.Optional(
      Type.Array(Type.Object(postFields), { description: 'With groups of teams: which takes which post.' }),
    ),
  },
  { title: 'Sample' },
);
export type Sample = Static<typeof Sample>;

export const Samples = Type.Object(
  { seed: Type.String(), warnings: Type.Optional(Type.Array(Warning)), samples: Type.Array(Sample) },
  { title: 'Samples' },
);
export type Samples = Static<typeof Samples>;
