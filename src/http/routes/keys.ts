/** The caller's own standing, keys, and the record of events. */
import Type from 'typebox';
import { ACTIONS, Key, KeyRequest, RecordedEvent, ROLES } from '../../model/access.js';
import { refusal } from '../../model/errors.js';
import { Choice, Closed, StoredId } from '../../model/schema.js';
import { ANONYMOUS } from '../../service/callers.js';
import { createKey, deleteKey, keysOf } from '../../service/keys.js';
import { listEvents } from '../../store/events.js';
import type { Database } from '../../store/tables.js';
import type { App, Context } from '../context.js';
import { smallBody } from '../plugins/input.js';
import { answer, deleted, idPageFields, PageOf, problems } from '../schemas.js';

const Me = Type.Object(
  {
    keys: Type.Boolean({ description: 'False on a server that needs none.' }),
    name: Type.String(),
    role: Choice(ROLES, { description: 'An `operator` has a key from `API_KEYS`, or asks a server without keys.' }),
    workspace: Type.String(),
  },
  { title: 'Caller' },
);
const NewKey = Type.Object(
  { ...Key.properties, key: Type.String({ description: 'The secret. It is shown only this once.' }) },
  { title: 'NewKey' },
);

/** `db` has all workspaces, since an operator's rights over keys span them. */
export function keyRoutes(app: App, context: Context, db: Database): void {
  const common = { 'x-role': 'admin' as const, tags: ['access'], querystring: Closed({}) };

  app.get(
    '/v1/me',
    {
      schema: {
        ...common,
        'x-role': 'viewer',
        operationId: 'getCaller',
        summary: 'Who am I?',
        description: "The key's name, role and workspace, or that keys are off.",
        response: { 200: answer('The caller.', Me), ...problems() },
      },
    },
    ({ backend: { caller } }) => {
      const { name, role, workspace } = caller;
      return { keys: caller !== ANONYMOUS, name, role, workspace };
    },
  );

  app.post(
    '/v1/keys',
    {
      schema: {
        ...common,
        operationId: 'createKey',
        summary: 'Make a key',
        description:
          'Only its hash is stored. Only a key from `API_KEYS` may name another workspace. While keys are off, this is refused as `keys-off`: the first key comes from `cordon keys add` or `API_KEYS`.',
        body: {
          ...KeyRequest,
          'x-examples': { planner: { summary: 'For a planner', value: { name: 'Duty desk', role: 'planner' } } },
        },
        response: { 201: answer('The key.', NewKey), ...problems(400, 409) },
      },
    },
    async (request, reply) => {
      const { caller } = request.backend;
      if (caller === ANONYMOUS) {
        const detail =
          'Keys are off, and a first key would lock everyone else out. Make it with "cordon keys add", or set API_KEYS.';
        throw refusal(409, 'keys-off', detail);
      }
      const key = await createKey(db, caller, smallBody(request, KeyRequest, context.settings));
      return reply.code(201).header('location', `/v1/keys/${key.id}`).send(key);
    },
  );

  app.get(
    '/v1/keys',
    {
      schema: {
        ...common,
        operationId: 'listKeys',
        summary: 'List keys',
        description: 'Newest first, without their secrets. A key from `API_KEYS` sees those of every workspace.',
        querystring: Closed(idPageFields),
        response: { 200: answer('A page.', PageOf(Key)), ...problems(400) },
      },
    },
    ({ backend, query }) => keysOf(db, backend.caller, query),
  );

  app.delete(
    '/v1/keys/:id',
    {
      schema: {
        ...common,
        operationId: 'deleteKey',
        summary: 'Delete a key',
        description: 'It stops working at once. What it made stays, and keys stay on even if it was the last.',
        params: Type.Object({ id: StoredId('The id of a key, which is not its secret.') }),
        response: { ...deleted, ...problems(404) },
      },
    },
    async ({ backend, params }, reply) => {
      await deleteKey(db, backend.caller, params.id);
      return reply.code(204).send();
    },
  );

  app.get(
    '/v1/events',
    {
      schema: {
        ...common,
        operationId: 'listEvents',
        summary: 'Read who did what',
        description: 'Each creation, draw, download of a roster and deletion in this workspace, newest first.',
        querystring: Closed({
          ...idPageFields,
          subject: Type.Optional(StoredId('Only the events of what has this id.')),
          action: Type.Optional(Choice(ACTIONS)),
        }),
        response: { 200: answer('A page.', PageOf(RecordedEvent)), ...problems(400) },
      },
    },
    ({ backend, query }) => listEvents(backend.db, query),
  );
}
