import { serve } from './server.js';

await serve(process.env).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
