/** Every error leaves as application/problem+json. */
import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { CordonError, refusal } from '../../model/errors.js';
import { quote } from '../../model/wording.js';
import { asOutage } from '../../store/outages.js';
import type { App } from '../context.js';

const RETRY_SECONDS = 5;
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

function sendProblem(reply: FastifyReply, error: CordonError): FastifyReply {
  if (error.status === 503 && !reply.hasHeader('retry-after')) reply.header('retry-after', RETRY_SECONDS);
  const body = { type: 'about:blank', title: STATUS_CODES[error.status], ...error.toJSON() };
  return reply.code(error.status).type('application/problem+json; charset=utf-8').send(JSON.stringify(body));
}

export function handleError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const problem = error instanceof CordonError ? error : asRefusal(error);
  if (problem.status >= 500 && !(error instanceof CordonError)) request.log.error({ err: error }, problem.code);
  sendProblem(reply, problem);
}

export function answerErrorsAsProblems(app: App): void {
  app.setErrorHandler(handleError);
  app.setNotFoundHandler(({ method, url }, reply) => {
    const [path] = url.split('?');
    const allowed = METHODS.filter((other) => app.findRoute({ method: other, url: path })).join(', ');
    if (allowed && !allowed.includes(method)) {
      const detail = `${quote(path)} does not take ${method}, only ${allowed}.`;
      sendProblem(reply.header('allow', allowed), refusal(405, 'method-not-allowed', detail));
    } else {
      const detail = `There is no route ${method} ${quote(path)}. /docs lists the routes.`;
      sendProblem(reply, refusal(404, 'not-found', detail));
    }
  });
}

function asRefusal(error: FastifyError): CordonError {
  const status = error.statusCode ?? 500;
  if (status >= 400 && status < 500)
    return refusal(status, status === 404 ? 'not-found' : 'invalid-request', error.message);
  return (
    asOutage(error) ?? refusal(500, 'internal-error', 'Something went wrong in the server. Its log has the details.')
  );
}
