/** The planner's page, from the files that the build leaves in dist/web. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { PAGE_STYLE } from '../../formats/write/roster-page.js';
import type { Settings } from '../../service/settings.js';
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
  ...['script', 'connect'].map((kind) => `${kind}-src 'self'`),
  // A roster that the page opens for printing inherits this policy.
  `style-src 'self' 'sha256-${createHash('sha256').update(PAGE_STYLE).digest('base64')}'`,
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

export function pageRoutes(app: App, { TILE_URL, TILE_CREDIT }: Settings): void {
  const policy = [...POLICY, `img-src 'self'${TILE_URL ? ` ${new URL(TILE_URL).origin}` : ''}`].join('; ');
  app.get('/page/settings.json', { schema: { hide: true } }, (_request, reply) =>
    reply.header('cache-control', 'no-cache').send({ tiles: TILE_URL && { url: TILE_URL, credit: TILE_CREDIT } }),
  );
  for (const [url, file, type] of FILES) {
    const contents = readFileSync(new URL(file, FOLDER));
    const headers = {
      'content-security-policy': policy,
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-cache',
    };
    app.get(url, { schema: { hide: true } }, (_request, reply) =>
      reply.type(`${type}; charset=utf-8`).headers(headers).send(contents),
    );
  }
}
