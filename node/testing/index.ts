import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import * as z from 'zod/mini';
import { listOf } from '#lib/base/text/english.ts';
import { parseAddress } from '#lib/base/text/typed-address.ts';
import { parseUrl } from '#lib/base/text/url.ts';
import { quote } from '#lib/base/text/visible.ts';
import { ACTIONS, ENTITY_ID, STATUSES } from '#lib/report/vocabulary.ts';
import { CONTEXT_FIELDS } from '#lib/tools/conformance/rules.ts';
import { normaliseDomain } from '#lib/trust/trstd/authority.ts';
import { systemCertificates } from '../http/certificates.ts';
import { instanceOf, optionsOf, text, valueOf } from '../options/arguments.ts';
import { TEST_AUTHORITY } from './domain.ts';
import { createKey, daysFromNow, endpointPath, respond, selfSigned, type Body, type Business } from './signing.ts';

export interface TestEntity {
  id: string;
  /** Where its pages are, such as `shop.test`, `localhost:3000` or `shop.test/de/`. Any other page is out of its scope. */
  site: string | readonly string[];
  /** `verified` by default. */
  status?: (typeof STATUSES)[number];
  legalName?: string;
  /** Without it, the answer has no assessment. */
  action?: (typeof ACTIONS)[number];
}

export interface AuthorityOptions {
  entities: readonly TestEntity[];
  /** The host that its tags name. `trstd-authority.test` by default. */
  domain?: string;
  /** A free one by default. */
  port?: number;
}

export interface TestAuthority {
  /** The `<link>` tag for a page of this entity. */
  tagFor(id: string): string;
  /** For `createInspector`. `ca` also holds the system's certificates, so that other sites can still be read. */
  options: { authorities: { name: string; domain: string; jwksUrl: string }[]; connectTo: string[]; ca: string };
  /** Its own certificate alone. */
  certificate: string;
  close(): Promise<void>;
}

const KEYS_PATH = '/.well-known/jwks.json';
const isText = (isValid: (text: string) => unknown) => (value: unknown) =>
  typeof value === 'string' && Boolean(isValid(value));

const ENTITY = {
  id: instanceOf<string>(
    isText((id) => ENTITY_ID.test(id)),
    'at most 128 letters, digits, dots, dashes, underscores and tildes',
  ),
  site: instanceOf<string | string[]>(
    (value) => [value].flat().length > 0 && [value].flat().every(isText(parseAddress)),
    'a host or an address, such as shop.test',
  ),
  status: z.enum(STATUSES, `one of ${STATUSES.join(', ')}`),
  legalName: text(),
  action: z.enum(ACTIONS, `one of ${ACTIONS.join(', ')}`),
};
const OPTIONS = {
  entities: instanceOf<unknown[]>(
    (value) => Array.isArray(value) && value.length > 0,
    'an array with at least one { id, site }',
  ),
  domain: instanceOf<string>(
    isText((domain) => normaliseDomain(domain) === domain && !domain.includes(':')),
    'a host name in lower case',
  ),
  port: instanceOf<number>(
    (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 65_535,
    'a port',
  ),
};

function businessOf(given: unknown): Business {
  const { id, site, status = 'verified', legalName = 'Test Shop Ltd', action } = optionsOf(ENTITY, given);
  const data = { legalName, country: 'GB', registrationNumber: '00000000' };
  const assessment = (context: string): Body | undefined => {
    if (!action) return undefined;
    const field = CONTEXT_FIELDS.get(context);
    const word = { proceed: 'yes', caution: 'uncertain', decline: 'no' }[action];
    const reasoning = 'This is a test authority, which has checked nothing.';
    return { action, reasoning, ...(field && { [field]: word }) };
  };
  return {
    id: valueOf('id', ENTITY.id, id),
    sites: [valueOf('site', ENTITY.site, site)].flat(),
    status,
    signals: [{ type: 'identity', verifiedAt: daysFromNow(-1), data }],
    assessment,
  };
}

/** A trstd authority on loopback, which really signs, with a key and a certificate that are made for this start. */
export async function startAuthority(options: AuthorityOptions): Promise<TestAuthority> {
  const { entities, domain = TEST_AUTHORITY, port = 0 } = optionsOf(OPTIONS, options);
  const businesses = valueOf('entities', OPTIONS.entities, entities).map(businessOf);
  const ids = businesses.map(({ id }) => id);
  const twice = ids.find((id, index) => ids.indexOf(id) < index);
  if (twice) throw new TypeError(`Two entities have the id ${quote(twice)}.`);

  const [key, certificate] = [createKey(randomUUID()), await selfSigned([domain], `Test authority ${randomUUID()}`)];
  const server = createServer(certificate, (request, response) => {
    const url = parseUrl(`https://${domain}${request.url}`) ?? new URL(`https://${domain}/`);
    const { status, body } =
      url.pathname === KEYS_PATH ? { status: 200, body: { keys: [key.jwk] } } : respond(businesses, key, url);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    tagFor(id) {
      if (!ids.includes(id))
        throw new TypeError(`There is no entity ${quote(String(id))}. There is ${listOf(ids.map(quote), 10)}.`);
      return `<link rel="trstd-protocol" href="https://${domain}${endpointPath(id)}">`;
    },
    options: {
      authorities: [{ name: 'Test Authority', domain, jwksUrl: `https://${domain}${KEYS_PATH}` }],
      connectTo: [`${domain}:443:127.0.0.1:${(server.address() as AddressInfo).port}`],
      ca: [certificate.cert, ...systemCertificates()].join('\n'),
    },
    certificate: certificate.cert,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
