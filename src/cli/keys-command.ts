/** `cordon keys`. It works on the server's database, so it needs no key and no running server. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { type Key, KeyRequest } from '../model/access.js';
import { refusal } from '../model/errors.js';
import { validate } from '../model/validate.js';
import { count, quote } from '../model/wording.js';
import type { Database } from '../store/tables.js';
import { columns, printLines } from './terminal.js';

interface Flags {
  dataDir?: string;
  json?: boolean;
}
type Steps = typeof import('../service/keys.js');

const CALLER = { name: 'cordon keys', role: 'operator', workspace: 'default' } as const;

/** The server's modules are loaded only here, to keep the other commands quick to start. */
async function withDatabase(
  { dataDir }: Flags,
  mayCreate: boolean,
  use: (db: Database, steps: Steps, place: string) => Promise<void>,
): Promise<void> {
  const { readSettings } = await import('../service/settings.js');
  const settings = readSettings({ ...process.env, DATA_DIR: dataDir ?? process.env.DATA_DIR });
  const { DATABASE_URL, DATA_DIR } = settings;
  if (dataDir && DATABASE_URL) throw new Error('Give --data-dir or DATABASE_URL, not both.');
  const place = DATABASE_URL ? 'the database at DATABASE_URL' : resolve(DATA_DIR);
  if (!DATABASE_URL && !existsSync((await import('../store/sqlite.js')).sqliteFileIn(DATA_DIR))) {
    const advice = `There is no database in ${place}. Set DATA_DIR or DATABASE_URL as for the server`;
    if (!mayCreate) throw new Error(`${advice}.`);
    console.error(`Note: ${advice}, unless it has never run. A new one is made.`);
  }
  const { db, queue } = await (await import('../service/backend.js')).openStorage(settings);
  try {
    await use(db, await import('../service/keys.js'), place);
  } finally {
    await queue.close();
    await db.destroy();
  }
}

function add(name: string, { role, workspace, ...flags }: Flags & { role: string; workspace?: string }): Promise<void> {
  const request = validate(KeyRequest, { name, role, workspace });
  return withDatabase(flags, true, async (db, { createKey }, place) => {
    const made = await createKey(db, CALLER, request);
    console.log(flags.json ? JSON.stringify(made) : made.key);
    console.error(
      `Keys are on for ${place}. This one is ${made.role} in the workspace ${quote(made.workspace)}, and is not shown again.`,
    );
  });
}

function list(flags: Flags): Promise<void> {
  return withDatabase(flags, false, async (db, { keysOf }, place) => {
    const { items } = await keysOf(db, CALLER, { limit: 2 ** 30 });
    const row = ({ id, workspace, role, name, createdAt }: Key): string[] => [
      id,
      workspace,
      role,
      createdAt.slice(0, 10),
      name,
    ];
    const table = items.length > 0 ? columns([['Id', 'Workspace', 'Role', 'Made', 'Name'], ...items.map(row)]) : [];
    if (flags.json) console.log(JSON.stringify(items));
    else printLines([...table, `${count(items.length, 'key')} in ${place}, besides any in API_KEYS.`]);
  });
}

function remove(id: string, flags: Flags): Promise<void> {
  return withDatabase(flags, false, async (db, { deleteKey }) => {
    const { name } = await deleteKey(db, CALLER, id);
    printLines([`Deleted the key ${quote(name)}.`]);
  });
}

function turnOff(flags: Flags): Promise<void> {
  return withDatabase(flags, false, async (db) => {
    const { countKeys, forgetDeletedKeys } = await import('../store/keys.js');
    const { valid } = await countKeys(db);
    if (valid > 0)
      throw refusal(409, 'keys-remain', `Delete every key first; ${count(valid, 'key')} would still work.`);
    await forgetDeletedKeys(db);
    console.log('From its next start, a server without API_KEYS needs no key.');
  });
}

export function addKeysCommand(program: Command): void {
  const keys = program.command('keys').description('make, list and delete the keys of the server on this database');
  const command = (usage: string, description: string, isDefault = false): Command =>
    keys
      .command(usage, { isDefault })
      .description(description)
      .option('--data-dir <folder>', 'overrides DATA_DIR (default: ./data)');
  command('add <name>', 'make a key and print it; from then on, the server needs keys')
    .requiredOption('--role <role>', 'viewer, planner or admin')
    .option('--workspace <name>', 'whose data it sees (default: default)')
    .option('--json', 'print JSON')
    .action(add);
  command('list', 'list the keys of all workspaces', true).option('--json', 'print JSON').action(list);
  command('delete <id>', 'delete a key; keys stay on even if it was the last').action(remove);
  command('off', 'once all keys are deleted, let the server start without').action(turnOff);
}
