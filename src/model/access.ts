/** Roles, keys, team links and the record of events. */
import Type, { type Static } from 'typebox';
import { Choice, Closed } from './schema.js';

const KEY_ROLES = ['viewer', 'planner', 'admin'] as const;
/** Each has the rights of those before it. An operator has a key in API_KEYS, or asks a server without keys. */
export const ROLES = [...KEY_ROLES, 'operator'] as const;
export type Role = (typeof ROLES)[number];

export function hasRights(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

export interface Caller {
  readonly name: string;
  readonly role: Role;
  readonly workspace: string;
  /** That of a stored key or a team link. */
  readonly id?: string;
}

const KeyRole = Choice(KEY_ROLES, {
  description:
    'A `viewer` reads all but rosters. A `planner` also creates, draws and deletes. An `admin` also has keys and events.',
});
const workspaceName = { pattern: '^[a-z0-9][a-z0-9_.-]*$', maxLength: 64 };

export const KeyRequest = Closed(
  {
    name: Type.String({
      minLength: 1,
      maxLength: 200,
      pattern: '^[^\\x00-\\x1f]*$',
      description: 'Who or what holds it. Events carry this name.',
    }),
    role: KeyRole,
    workspace: Type.Optional(
      Type.String({
        ...workspaceName,
        description: 'Your own when left out. Lower-case letters, digits, `_`, `.` and `-`. A new name is a new one.',
      }),
    ),
  },
  { title: 'KeyRequest' },
);
export type KeyRequest = Static<typeof KeyRequest>;

export const Key = Type.Object(
  { id: Type.String(), name: Type.String(), role: KeyRole, workspace: Type.String(), createdAt: Type.String() },
  { title: 'Key' },
);
export type Key = Static<typeof Key>;

export const DEFAULT_HOURS_AHEAD = 24;

export const LinkRequest = Closed(
  {
    team: Type.String({ description: 'One of the teams of the roster.' }),
    hoursAhead: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        maximum: 100_000,
        default: DEFAULT_HOURS_AHEAD,
        description: 'How long before its start a duty is shown.',
      }),
    ),
  },
  { title: 'LinkRequest' },
);
export type LinkRequest = Static<typeof LinkRequest>;

export const Link = Type.Object(
  {
    id: Type.String(),
    rosterId: Type.String(),
    team: Type.String(),
    hoursAhead: Type.Number(),
    createdAt: Type.String(),
  },
  { title: 'Link' },
);
export type Link = Static<typeof Link>;

export const ACTIONS = ['create', 'draw', 'download', 'replace', 'rename', 'cancel', 'delete'] as const;
export type Action = (typeof ACTIONS)[number];

export const RecordedEvent = Type.Object(
  {
    at: Type.String(),
    by: Type.String({ description: 'The name of the key, or what else acted.' }),
    byId: Type.Optional(Type.String({ description: 'The id of the key or team link, as names may repeat.' })),
    action: Choice(ACTIONS),
    collection: Type.String({ description: 'What the subject is among, such as `rosters`.' }),
    subject: Type.String({ description: 'Its id.' }),
    detail: Type.Optional(Type.String({ description: 'Such as the format and the team of a download.' })),
  },
  { title: 'Event' },
);
export type RecordedEvent = Static<typeof RecordedEvent>;
