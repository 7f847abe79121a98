/** Runs the server until a signal ends it. */

import { createLog } from '../service/log.js';
import { nearMisses } from '../service/near-misses.js';
import { closeOnSignal } from '../service/process.js';
import { commaList, isLoopback, readSettings } from '../service/settings.js';
import { buildApp } from './app.js';

const SHORTEST_GOOD_KEY = 16;

export async function serve(environment: NodeJS.ProcessEnv): Promise<void> {
  const settings = readSettings(environment);
  const { HOST: host, PORT: port } = settings;
  const keys = commaList(settings.API_KEYS);
  const log = createLog(settings.LOG_LEVEL);
  for (const warning of nearMisses(environment)) log.warn(warning);
  if (keys.some((key) => key.length < SHORTEST_GOOD_KEY))
    log.warn(`A key in API_KEYS has fewer than ${SHORTEST_GOOD_KEY} characters.`);
  if (settings.SOLVERS === 0 && settings.DATABASE_URL === undefined)
    log.warn('SOLVERS is 0 and there are no workers, so jobs will only queue.');

  const app = await buildApp(settings, log);
  try {
    const keysAreOn = await app.keyring.areKeysOn();
    if (!keysAreOn && !isLoopback(host) && !settings.ALLOW_UNAUTHENTICATED) {
      throw new Error(
        `With HOST ${host}, other machines could read every plan. Set API_KEYS, or ALLOW_UNAUTHENTICATED=true if something else guards the port, or run "cordon keys add".`,
      );
    }
    if (await app.keyring.isLockedOut())
      log.warn(
        'Every key is deleted, so nobody is let in. Run "cordon keys add" or "cordon keys off", or set API_KEYS.',
      );
    const state = keysAreOn ? 'on' : 'off: whoever reaches it may do anything';
    await app
      .listen({ host, port, listenTextResolver: (address) => `Server listening at ${address} with keys ${state}` })
      .catch((error: Error) => {
        throw new Error(`Cannot listen on HOST ${host}, PORT ${port}: ${error.message}`);
      });
  } catch (error) {
    await app.close();
    throw error;
  }
  closeOnSignal(() => app.close(), log);
}
