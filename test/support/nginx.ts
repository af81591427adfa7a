import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { until } from '../../demo/chromium.ts';
import { findProgram } from '../../scripts/programs.js';

async function freePort() {
  const spare = createServer().listen(0, '127.0.0.1');
  await once(spare, 'listening');
  const { port } = spare.address();
  await once(spare.close(), 'close');
  return port;
}

/** Real nginx on loopback, serving `files`. `configure` restarts it with other directives in its server and http blocks. */
export async function startNginx(files, directives = '', inherited = '') {
  const home = mkdtempSync(join(tmpdir(), 'trust-inspector-nginx-'));
  chmodSync(home, 0o755);
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/`;
  let nginx;

  const upload = (more) => {
    for (const [path, content] of Object.entries(more)) {
      mkdirSync(dirname(join(home, 'site', path)), { recursive: true });
      writeFileSync(join(home, 'site', path), content);
    }
  };
  const halt = async () => nginx?.exitCode === null && nginx.kill() && (await once(nginx, 'exit'));
  const configure = async (own, forHttp = inherited) => {
    await halt();
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${home};`);
    writeFileSync(
      join(home, 'nginx.conf'),
      `daemon off; master_process off; pid nginx.pid; events {}
      http {
        access_log ${home}/access.log; ${temporary.join(' ')}
        types { text/html html; text/plain txt; application/json json; }
        ${forHttp}
        server { listen 127.0.0.1:${port}; root ${home}/site;\n${own}}
      }`,
    );
    nginx = spawn(await findProgram('nginx'), ['-p', home, '-e', 'stderr', '-c', 'nginx.conf'], { stdio: 'ignore' });
    await until('nginx', () => fetch(url).catch(() => null));
  };
  upload(files);
  await configure(directives);
  const stop = () => halt().then(() => rmSync(home, { recursive: true, force: true }));
  return { port, url, log: join(home, 'access.log'), upload, configure, stop };
}
