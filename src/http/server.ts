/** Runs the server until a signal ends it. */
import { createLog } from '../service/log.js';
import { closeOnSignal } from '../service/process.js';
import { commaList, isLoopback, readSettings } from '../service/settings.js';
import { buildApp } from './app.js';

const SHORTEST_GOOD_KEY = 16;

export async function serve(environment: NodeJS.ProcessEnv): Promise<void> {
  const settings = readSettings(environment);
  const { HOST: host, PORT: port } = settings;
  const keys = commaList(settings.API_KEYS);
  if (keys.length === 0 && !isLoopback(host) && !settings.ALLOW_UNAUTHENTICATED) {
    throw new Error(
      `With HOST ${host}, other machines could read every plan. Set API_KEYS, or ALLOW_UNAUTHENTICATED=true if something else guards the port.`,
    );
  }
  const log = createLog(settings.LOG_LEVEL);
  if (keys.some((key) => key.length < SHORTEST_GOOD_KEY))
    log.warn(`A key in API_KEYS has fewer than ${SHORTEST_GOOD_KEY} characters.`);
  if (settings.SOLVERS === 0 && settings.DATABASE_URL === undefined)
    log.warn('SOLVERS is 0 and there are no workers, so jobs will only queue.');

  const app = await buildApp(settings, log);
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    throw new Error(`Cannot listen on HOST ${host}, PORT ${port}: ${(error as Error).message}`);
  }
  closeOnSignal(() => app.close(), log);
}
