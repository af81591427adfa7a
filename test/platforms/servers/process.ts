import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { until } from '../../../demo/chromium.ts';

export const IS_ROOT = process.getuid() === 0;

/** Anyone may read it, because Apache gives up root before it serves. It is removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trust-inspector-platform-'));
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function freePort() {
  const spare = createServer().listen(0, '127.0.0.1');
  await once(spare, 'listening');
  const { port } = spare.address();
  await once(spare.close(), 'close');
  return port;
}

const accepts = (address) =>
  new Promise((resolve) => {
    const socket = connect(address, () => resolve(Boolean(socket.destroy()))).on('error', () => resolve(false));
  });

/** Runs a program until the test ends, and waits until it listens at `address`. */
export async function startProcess(program, args, { address, env, cwd }) {
  // In a process group of its own, so that whatever it starts is stopped with it.
  const child = spawn(program, args, {
    cwd,
    detached: true,
    env: { PATH: process.env.PATH, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const closed = once(child, 'close');
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    await closed;
  });
  await until(program, () => {
    if (child.exitCode !== null) throw new Error(`${program} stopped:\n${output}`);
    return accepts(address);
  });
}

/** What every web server's starter returns. A server writes a log line just after its answer, so poll for it. */
export async function startWebServer(program, args, { port, log, env, cwd }) {
  await startProcess(program, args, { address: { host: '127.0.0.1', port }, env, cwd });
  return { origin: `http://127.0.0.1:${port}`, accessLog: () => (existsSync(log) ? readFileSync(log, 'utf8') : '') };
}
