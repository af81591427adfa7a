import { serve } from '@hono/node-server';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { clientOptions, trustOptions } from '../engine-flags.ts';
import { createClient } from '../http/client.ts';
import { checkKeyFiles } from '../inspector/check-key-files.ts';
import { Inspector } from '../inspector/inspector.ts';
import { UsageError } from '../usage-error.ts';
import { createApp } from './app.ts';
import type { ServeFlags } from './flags.ts';

export async function runServe(flags: ServeFlags): Promise<void> {
  const { host, port, concurrency, cors = [] } = flags;
  const trust = trustOptions(flags);
  await checkKeyFiles(trust.authorities);
  const inspector = new Inspector(createClient({ ...clientOptions(flags), refusePrivate: !flags.allowPrivate }), trust);
  const isLocalOnly = /^(localhost|::1|127\.[\d.]+)$/.test(host);
  const app = createApp({ inspector, concurrency, corsOrigins: cors, isLocalOnly });
  const server = serve({ fetch: app.fetch, hostname: host, port });
  await once(server, 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new UsageError(
      `Cannot listen on ${host}, port ${port}: ${code === 'EADDRINUSE' ? 'the port is in use' : message}.`,
    );
  });
  console.log(
    `Listening on http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
  );
}
