/** What the schemas of the two games with tours share. */
import Type, { type Static, type TProperties } from 'typebox';
import { Hours } from '../../model/clock-time.js';
import { Defender } from '../../model/result.js';
import { Closed, Id } from '../../model/schema.js';

const TeamGroup = Closed(
  {
    name: Type.String({ minLength: 1, maxLength: 200 }),
    count: Type.Integer({ minimum: 0, description: 'How many such teams there are.' }),
    shift: Hours('Its start and end. A night shift ends past 24:00.'),
    base: Type.Optional(Id('Where tours start and end. Anywhere when left out.')),
  },
  { title: 'TravellingTeams' },
);
export type TeamGroup = Static<typeof TeamGroup>;

export const TeamGroups = Type.Array(TeamGroup, { minItems: 1 });

const tourFields = {
  id: Type.String({ description: 'Its id among the `sites`.' }),
  team: Type.String({ description: 'The name of the group of teams.' }),
};

/** `expectedCost` is the mean number of tours in a draw. */
export function DefenderWithTours<P extends TProperties>(
  way: P,
): Type.TObject<typeof Defender.properties & { tours: Type.TArray<Type.TObject<typeof tourFields & P>> }> {
  return Type.Object({ ...Defender.properties, tours: Type.Array(Type.Object({ ...tourFields, ...way })) });
}
