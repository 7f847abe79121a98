/** How to read a spreadsheet of sites. */
import Type, { type Static } from 'typebox';
import { ImportOptions } from './import.js';
import { Closed, Teams } from './schema.js';

function column(description: string): Type.TOptional<Type.TString> {
  return Type.Optional(Type.String({ description }));
}

const { name, header, encoding, decimal, layer } = ImportOptions.properties;

export const SiteListOptions = Closed({
  teams: Type.Integer({ ...Teams, examples: [3] }),
  name,
  id: column('The column that tells the sites apart. Their names, when the file has no other.'),
  label: column("The column with the sites' names. Empty for none."),
  value: column('The column with what an attack on the site would cost.'),
  detection: column('A column, or one number for all sites. Empty for 1.'),
  atLeast: column('The column with the least coverage, or one number for all sites. Empty for none.'),
  header,
  encoding,
  decimal,
  layer,
});
export type SiteListOptions = Static<typeof SiteListOptions>;
