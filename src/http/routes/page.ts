/** The planner's page, from the files that the build leaves in dist/web. */
import { readFileSync } from 'node:fs';
import type { App } from '../context.js';

const FOLDER = new URL('../../../dist/web/', import.meta.url);
const FILES = [
  ['/', 'index.html', 'text/html'],
  ['/page/main.js', 'main.js', 'text/javascript'],
  ['/page/style.css', 'style.css', 'text/css'],
  ['/page/icon.svg', 'icon.svg', 'image/svg+xml'],
];
const POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

export function pageRoutes(app: App): void {
  for (const [url, file, type] of FILES) {
    const contents = readFileSync(new URL(file, FOLDER));
    const headers = {
      'content-security-policy': POLICY,
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-cache',
    };
    app.get(url, { schema: { hide: true } }, (_request, reply) =>
      reply.type(`${type}; charset=utf-8`).headers(headers).send(contents),
    );
  }
}
