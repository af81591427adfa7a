import type { IncomingHttpHeaders, OutgoingHttpHeaders, ServerResponse } from 'node:http';

export interface LoggedRequest {
  url: URL;
  headers: IncomingHttpHeaders;
  at: number;
}

export type Reply =
  | { status?: number; headers?: OutgoingHttpHeaders; body?: string | Uint8Array }
  | { write(response: ServerResponse): void };
export type Route = Reply | ((request: LoggedRequest) => Reply | Promise<Reply>);

/** A key is "host/path", "host/*" for the rest of a host, or "*" for the rest of all. What has no route is a 404. */
export type Routes = Record<string, Route>;

export const typed =
  (type: string) =>
  (body: string | Uint8Array, headers: OutgoingHttpHeaders = {}): Reply => ({
    body,
    headers: { 'content-type': type, ...headers },
  });

export const html = typed('text/html; charset=utf-8');
export const xml = typed('application/xml');
export const text = (...lines: string[]): Reply => typed('text/plain; charset=utf-8')(`${lines.join('\n')}\n`);
export const json = (value: unknown, status = 200): Reply => ({
  status,
  ...typed('application/json')(JSON.stringify(value, null, 2)),
});
export const redirect = (location: string): Reply => ({ status: 302, headers: { location } });
