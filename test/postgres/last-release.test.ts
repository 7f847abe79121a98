import pg from 'pg';
import { test } from 'vitest';
import { checkLastRelease } from '../store/last-release.js';
import { useCluster } from './cluster.js';

const cluster = useCluster();

test("the last release's keys and data work unchanged", () =>
  checkLastRelease({ DATABASE_URL: cluster.url }, async (sql) => {
    const client = new pg.Client(cluster.url);
    await client.connect();
    await client.query(sql.replace(' blob ', ' bytea ').replaceAll(",X'", ",'\\x")).finally(() => client.end());
  }));
