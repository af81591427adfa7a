import { serve } from '@hono/node-server';
import { Command } from 'commander';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { clientOptions, trustOptions, withEngineFlags, type EngineFlags } from '../engine-flags.ts';
import { repeatable, wholeNumber } from '../flag-values.ts';
import { createClient } from '../http/client.ts';
import { UsageError } from '../usage-error.ts';
import { createApp } from './app.ts';

interface ServeFlags extends EngineFlags {
  port: number;
  host: string;
  allowPrivate?: boolean;
  cors?: string[];
}

async function run(flags: ServeFlags): Promise<void> {
  const { host, port, concurrency, cors = [] } = flags;
  const { services } = createClient({ ...clientOptions(flags), refusePrivate: !flags.allowPrivate });
  const isLocalOnly = /^(localhost|::1|127\.[\d.]+)$/.test(host);
  const app = createApp({
    fetch: services.fetch,
    trust: trustOptions(flags),
    concurrency,
    corsOrigins: cors,
    isLocalOnly,
  });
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

export function serveCommand(): Command {
  return withEngineFlags(new Command('serve'))
    .description('answer GET /health and POST /check over HTTP')
    .option('--port <port>', '0 picks a free one', wholeNumber(0, 65_535), 8787)
    .option('--host <address>', 'the address to listen on; there is no authentication', '127.0.0.1')
    .option('--allow-private', 'also check private, loopback and link-local addresses')
    .option('--cors <origin>', 'let pages of this origin call the server (repeatable)', repeatable(String))

    .action(run);
}
