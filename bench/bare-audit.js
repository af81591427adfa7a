// The audit's baseline: the same requests with undici alone, reading each body and judging nothing.
// It is plain JavaScript, so that no compiler's start-up counts against it.
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { Agent, buildConnector, request } from 'undici';

const [list = '', port = '', concurrency = '', ...paths] = process.argv.slice(2);
const hosts = readFileSync(list, 'utf8').trim().split('\n');
const connect = buildConnector({ secureContext: createSecureContext() });
const dispatcher = new Agent({
  connections: 2,
  keepAliveTimeout: 1000,
  connect: (target, done) => connect({ ...target, hostname: '127.0.0.1', port }, done),
});

/** @type {(host: string, path: string) => Promise<ArrayBuffer>} */
const get = async (host, path) => (await request(`https://${host}${path}`, { dispatcher })).body.arrayBuffer();

await Promise.all(
  Array.from({ length: Number(concurrency) }, async () => {
    for (let host = hosts.pop(); host; host = hosts.pop()) {
      await get(host, '/');
      await Promise.all(paths.map((path) => get(host ?? '', path)));
    }
  }),
);
await dispatcher.destroy();
