/** Runs the server until a signal ends it. */
import { readSettings } from '../jobs/settings.js';
import { buildApp } from './app.js';

export async function serve(environment: NodeJS.ProcessEnv): Promise<void> {
  const settings = readSettings(environment);
  const app = await buildApp(settings);
  try {
    await app.listen({ host: settings.HOST, port: settings.PORT });
  } catch (error) {
    await app.close();
    throw new Error(`Cannot listen on HOST ${settings.HOST}, PORT ${settings.PORT}: ${(error as Error).message}`);
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => app.close());
}
