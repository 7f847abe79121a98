/** Numbered migrations. One that has been released is never edited: add the next number. */
import type { CreateTableBuilder, Kysely, Migration } from 'kysely';

export function migrations(binary: 'blob' | 'bytea'): Record<string, Migration> {
  return {
    '0001-first-tables': {
      async up(db: Kysely<unknown>): Promise<void> {
        const resource = (name: string): CreateTableBuilder<string, string> =>
          db.schema
            .createTable(name)
            .addColumn('id', 'text', (column) => column.primaryKey())
            .addColumn('version', 'integer', (column) => column.notNull())
            .addColumn('created_at', 'text', (column) => column.notNull());
        for (const name of ['games', 'networks']) {
          await resource(name)
            .addColumn('summary', 'text', (column) => column.notNull())
            .execute();
        }
        await resource('jobs')
          .addColumn('collection', 'text', (column) => column.notNull())
          .addColumn('game_id', 'text', (column) => column.references('games.id'))
          .addColumn('status', 'text', (column) => column.notNull())
          .addColumn('lane', 'text', (column) => column.notNull())
          .addColumn('options', 'text', (column) => column.notNull())
          .addColumn('progress', 'text')
          .addColumn('error', 'text')
          .addColumn('starts', 'integer', (column) => column.notNull())
          .addColumn('losses', 'integer', (column) => column.notNull())
          .addColumn('lease_ends', 'text')
          .addColumn('finished_at', 'text')
          .execute();
        await db.schema.createIndex('jobs_by_game').on('jobs').column('game_id').execute();
        await db.schema.createIndex('jobs_by_status').on('jobs').columns(['status', 'id']).execute();
        await db.schema
          .createTable('documents')
          .addColumn('collection', 'text')
          .addColumn('owner_id', 'text')
          .addColumn('name', 'text')
          .addColumn('part', 'integer')
          .addColumn('version', 'integer', (column) => column.notNull())
          .addColumn('body', binary, (column) => column.notNull())
          .addPrimaryKeyConstraint('documents_key', ['collection', 'owner_id', 'name', 'part'])
          .execute();
        await db.schema
          .createTable('receipts')
          .addColumn('key', 'text', (column) => column.primaryKey())
          .addColumn('fingerprint', 'text', (column) => column.notNull())
          .addColumn('resource_id', 'text', (column) => column.notNull())
          .addColumn('created_at', 'text', (column) => column.notNull())
          .execute();
        await db.schema.createIndex('receipts_by_age').on('receipts').column('created_at').execute();
        await db.schema.createIndex('receipts_by_resource').on('receipts').column('resource_id').execute();
      },
    },
    '0002-rosters': {
      async up(db: Kysely<unknown>): Promise<void> {
        await entryTable(db, 'rosters');
        await db.schema
          .createTable('drawn')
          .addColumn('roster_id', 'text', (column) => column.notNull())
          .addColumn('game_id', 'text', (column) => column.notNull())
          .addColumn('state', 'text', (column) => column.notNull())
          .addColumn('spans', 'text', (column) => column.notNull())
          .execute();
        await db.schema.createIndex('drawn_by_roster').on('drawn').column('roster_id').execute();
        await db.schema.createIndex('drawn_by_game').on('drawn').column('game_id').execute();
      },
    },
    '0003-timetables': {
      up: (db: Kysely<unknown>): Promise<void> => entryTable(db, 'timetables'),
    },
    '0004-job-workspaces': {
      up: (db: Kysely<unknown>): Promise<void> => addWorkspace(db, 'jobs'),
    },
    '0005-job-names': {
      up: (db: Kysely<unknown>): Promise<void> => db.schema.alterTable('jobs').addColumn('name', 'text').execute(),
    },
    '0006-access': {
      async up(db: Kysely<unknown>): Promise<void> {
        const texts = {
          keys: ['name', 'role'],
          links: ['roster_id', 'shows', 'hash'],
          events: ['action', 'collection', 'subject', 'about'],
        };
        for (const [name, columns] of Object.entries(texts)) {
          let table = db.schema.createTable(name).addColumn('id', 'text', (column) => column.primaryKey());
          for (const text of ['created_at', 'workspace', ...columns])
            table = table.addColumn(text, 'text', (column) => column.notNull());
          await (name === 'keys' ? table.addColumn('hash', 'text') : table).execute();
        }
        const listed = ['games', 'networks', 'timetables', 'rosters'];
        for (const name of [...listed, 'drawn', 'documents', 'receipts']) await addWorkspace(db, name);
        for (const name of [...listed, 'events'])
          await db.schema.createIndex(`${name}_by_workspace`).on(name).columns(['workspace', 'id']).execute();
        for (const name of ['keys', 'links'])
          await db.schema.createIndex(`${name}_by_hash`).on(name).column('hash').unique().execute();
        await db.schema.createIndex('links_by_roster').on('links').column('roster_id').execute();
        await db.schema.createIndex('events_by_subject').on('events').columns(['workspace', 'subject', 'id']).execute();
      },
    },
    '0007-shared-networks': {
      async up(db: Kysely<unknown>): Promise<void> {
        await db.schema
          .createTable('shared_networks')
          .addColumn('id', 'text', (column) => column.primaryKey())
          .addColumn('workspace', 'text', (column) => column.notNull().defaultTo('default'))
          .addColumn('digest', 'text', (column) => column.notNull())
          .execute();
        await db.schema.createIndex('shared_networks_by_digest').on('shared_networks').column('digest').execute();
        await db.schema.alterTable('games').addColumn('shared_network', 'text').execute();
        await db.schema.createIndex('games_by_network').on('games').column('shared_network').execute();
      },
    },
  };
}

function addWorkspace(db: Kysely<unknown>, table: string): Promise<void> {
  return db.schema
    .alterTable(table)
    .addColumn('workspace', 'text', (column) => column.notNull().defaultTo('default'))
    .execute();
}

function entryTable(db: Kysely<unknown>, name: string): Promise<void> {
  return db.schema
    .createTable(name)
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('version', 'integer', (column) => column.notNull())
    .addColumn('created_at', 'text', (column) => column.notNull())
    .addColumn('summary', 'text', (column) => column.notNull())
    .execute();
}
