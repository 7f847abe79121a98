import Type from 'typebox';
import type { App } from '../context.js';
import { answer, problems } from '../schemas.js';

const Status = Type.Object({ status: Type.Literal('ok') });

export function serviceRoutes(app: App): void {
  app.get(
    '/healthz',
    {
      logLevel: 'warn',
      schema: {
        tags: ['service'],
        operationId: 'getHealth',
        summary: 'Is the process alive?',
        description: 'Touches neither the database nor the workers.',
        response: { 200: answer('It is.', Status), ...problems() },
      },
    },
    () => ({ status: 'ok' }),
  );
}
