/** The OpenAPI document, made from the routes' schemas, and Swagger UI. */
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import { version } from '../../version.js';
import type { App } from '../context.js';
import { FeatureCollection } from '../geojson-schema.js';
import { MEDIA_TYPES } from './negotiation.js';

type Json = Record<string, unknown>;

export async function serveDocumentation(app: App): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Cordon',
        version,
        description:
          'Post a security game, get an equilibrium with its proof, and draw inspections from it. Start with `POST /v1/equilibria`. Every example here works as it stands.',
        license: { name: 'GPL-3.0-only', identifier: 'GPL-3.0-only' },
      },
      servers: [{ url: '/' }],
      components: {
        securitySchemes: {
          apiKey: {
            type: 'http',
            scheme: 'bearer',
            description: 'A key from `cordon keys add` or `API_KEYS`, if the server has any.',
          },
        },
      },
      security: [{ apiKey: [] }],
      tags: [
        { name: 'equilibria', description: 'Solve a game, and read the plan.' },
        { name: 'rosters', description: 'Draw who stands where and when, and hand it to the teams.' },
        { name: 'decompositions', description: 'Turn marginal probabilities into a distribution over sets.' },
        { name: 'games', description: 'Store games, to solve or audit them later.' },
        { name: 'networks', description: 'Read networks from files.' },
        { name: 'timetables', description: 'Read GTFS feeds and counts of riders, for fare inspection.' },
        { name: 'verifications', description: 'Check a result, wherever it came from.' },
        { name: 'access', description: 'Keys, and the record of who did what.' },
        { name: 'service', description: 'Probes for those who run the server.' },
      ],
    },
    convertConstToEnum: false,
    transformObject: (document) => withNamedSchemas('openapiObject' in document ? document.openapiObject : {}),
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    theme: { title: 'Cordon API' },
    uiConfig: { layout: 'BaseLayout', tryItOutEnabled: true, validatorUrl: null, defaultModelsExpandDepth: 0 },
    staticCSP: "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'",
  });
  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
}

/** Moves each schema with a title to the components, so that generated clients get one named type for it. */
function withNamedSchemas(document: object): Json {
  const schemas: Record<string, Json> = {};
  function visit(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(visit);
    if (typeof value !== 'object' || value === null) return value;
    const { responses } = value as { responses?: Record<string, Json> };
    if (responses?.[200]) value = { ...value, responses: { ...responses, 200: withFilesApart(responses[200]) } };
    const copy: Json = Object.fromEntries(
      Object.entries(value as Json).map(([key, inner]) => [key, key === 'examples' ? inner : visit(inner)]),
    );
    if (copy.discriminator) copy.discriminator = withMapping(copy, schemas);
    if (typeof copy.title !== 'string') return copy;
    schemas[copy.title] ??= copy;
    return { $ref: `#/components/schemas/${copy.title}` };
  }
  const { paths, components } = document as { paths: Json; components?: Json };
  return { ...document, paths: visit(paths), components: { ...components, schemas } };
}

/**
 * Generators join the types of all that an answer can be, and a result that may be a string has no fields. So where
 * JSON is the usual answer, the files that `format` asks for are listed beside the content and not in it.
 */
function withFilesApart(response: Json): Json {
  const { [MEDIA_TYPES.json]: json, ...files } = (response.content ?? {}) as Json;
  if (!json || Object.keys(files).length === 0) return response;
  if (files[MEDIA_TYPES.geojson]) files[MEDIA_TYPES.geojson] = { schema: FeatureCollection };
  const description = `${response.description} With \`format\` or \`Accept\`, it is ${Object.keys(files).join(' or ')}.`;
  return { ...response, description, content: { [MEDIA_TYPES.json]: json }, 'x-files': files };
}

function withMapping(union: Json, schemas: Record<string, Json>): Json {
  const { propertyName } = union.discriminator as { propertyName: string };
  const mapping = (union.oneOf as { $ref: string }[]).map(({ $ref }) => {
    const { properties } = schemas[$ref.slice($ref.lastIndexOf('/') + 1)] as { properties: Record<string, Json> };
    return [properties[propertyName].const, $ref];
  });
  return { propertyName, mapping: Object.fromEntries(mapping) };
}
