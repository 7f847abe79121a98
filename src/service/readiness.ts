/** Whether the database can be read and written, answered in a time that a load balancer will wait. */
import { randomBytes } from 'node:crypto';
import { refusal } from '../model/errors.js';
import { deleteDocuments, writeDocument } from '../store/documents.js';
import { countJobs } from '../store/jobs.js';
import { failedWrites } from '../store/outages.js';
import { newId } from '../store/pages.js';
import type { Database } from '../store/tables.js';

const PATIENCE_SECONDS = 3;
/** More than a page of either database, so that it needs new room. */
const TRIAL_BYTES = 16 * 1024;
/** After a failed write, room for a few bytes is not enough. */
const RETRIAL_BYTES = 256 * 1024;
/** How long a trial write is believed, unless another write fails. */
const TRUSTED_MILLISECONDS = 5000;

/** The check throws the reason. Callers at the same moment share one. */
export function readinessCheck(db: Database): () => Promise<void> {
  let trusted = { until: 0, failures: 0 };
  let underWay: Promise<void> | undefined;

  async function probe(): Promise<void> {
    await countJobs(db, 'running');
    const failures = failedWrites(db);
    if (performance.now() < trusted.until && failures === trusted.failures) return;
    const trial = randomBytes(failures === trusted.failures ? TRIAL_BYTES : RETRIAL_BYTES);
    await db.transaction().execute(async (transaction) => {
      const id = newId();
      await writeDocument(transaction, { collection: 'games', id, name: 'input' }, trial);
      await deleteDocuments(transaction, 'games', id);
    });
    trusted = { until: performance.now() + TRUSTED_MILLISECONDS, failures };
  }

  return () => {
    underWay ??= new Promise<void>((resolve, reject) => {
      const detail = `The database has not answered for ${PATIENCE_SECONDS} seconds. Try again later.`;
      const timer = setTimeout(() => reject(refusal(503, 'storage-unavailable', detail)), 1000 * PATIENCE_SECONDS);
      probe()
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    }).finally(() => {
      underWay = undefined;
    });
    return underWay;
  };
}
