import { statSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { openSqlite } from '../../src/store/sqlite.js';
import { scratchFolder } from '../support/server.js';
import { storeContract } from './contract.js';

const [folder, other] = [scratchFolder(), scratchFolder()];
storeContract(() => ({ DATA_DIR: folder }));

test.skipIf(process.platform === 'win32')('the file is for its owner alone', () => {
  expect(statSync(join(folder, 'cordon.sqlite')).mode & 0o777).toBe(0o600);
});

test('a boolean is refused before it can abort the process, and a newer schema is not opened', async () => {
  const db = await openSqlite(other);
  await expect(sql`select ${true}`.execute(db)).rejects.toThrow(/cannot store/);
  await sql`insert into cordon_migrations values ('9999-later')`.execute(db);
  await db.destroy();
  await expect(openSqlite(other)).rejects.toThrow(/newer release/);
});
