import { readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { ROOT_KEY, withKey } from '../support/keys.js';
import { useServer } from '../support/server.js';

const server = useServer({ API_KEYS: ROOT_KEY });
const served = async () => (await server.api.get('/openapi.json').expect(200)).body;

test('openapi/openapi.json is current (`npm run openapi` renews it)', async () => {
  await expect(`${JSON.stringify(await served(), null, 2)}\n`).toMatchFileSnapshot('../../openapi/openapi.json');
  expect(JSON.parse(readFileSync('package.json', 'utf8')).version).toBe((await served()).info.version);
});

test('the document is valid OpenAPI 3.1', async () => {
  const validator = new Validator();
  expect(await validator.validate(await served())).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
});

test('every operation is described, and each of its examples succeeds with the documented answer', async () => {
  const { paths, components } = await served();
  const api = withKey(server, ROOT_KEY);
  // Keys and links have no example ids, so what was last created stands in.
  let createdId = '';
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map((entry) => [path, ...entry]),
  );
  expect(operations.length).toBeGreaterThan(15);
  for (const [path, method, { summary, description, parameters = [], requestBody, responses }] of operations) {
    expect(summary && description, `${method} ${path}`).toBeTruthy();
    const needed = parameters.filter((parameter) => parameter.in === 'query' && parameter.required);
    const query = new URLSearchParams(needed.map(({ name, example }) => [name, example]));
    const takesFeed = requestBody?.content['application/zip'];
    if (takesFeed) query.set('date', '2027-03-01');
    const url = `${path.replace('{id}', parameters.find(({ name }) => name === 'id')?.example ?? createdId)}?${query}`;
    const [type, media] = Object.entries(requestBody?.content ?? {})[0] ?? [];
    const bodies = media?.examples ? Object.values(media.examples).map(({ value }) => value) : [media?.example];
    for (const body of takesFeed ? [readFileSync('examples/bay-trams.zip')] : bodies) {
      const response = await (type ? api[method](url).type(type).send(body) : api[method](url));
      expect([200, 201, 204], `${method} ${url}: ${response.text}`).toContain(response.status);
      if (response.status === 204) continue;
      if (response.status === 201) createdId = response.body.id;
      const { schema } = responses[response.status].content[response.type];
      const answer = response.type.endsWith('json') ? response.body : response.text;
      expect(ajv.validate({ ...schema, components }, answer), `${method} ${url}: ${ajv.errorsText()}`).toBe(true);
    }
  }
});

test('Swagger UI loads nothing from elsewhere', async () => {
  const { text } = await server.api.get('/docs').expect(200);
  const assets = [...text.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => new URL(link, `${server.url}/docs`));
  expect(assets.length).toBeGreaterThan(2);
  for (const { origin, pathname } of assets) {
    expect(origin).toBe(server.url);
    await server.api.get(pathname).expect(200);
  }
});
