import type { OutgoingHttpHeaders } from 'node:http';
import type { Entity } from './authority.ts';
import { html, type Route, type Routes } from './replies.ts';

export interface DemoSite {
  /** Names its screenshots. */
  id: string;
  host: string;
  title: string;
  /** What it is there to show. */
  shows: string;
  head?: string;
  body?: string;
  headers?: OutgoingHttpHeaders;
  /** By path. */
  files?: Record<string, Route>;
  entity?: Omit<Entity, 'host'>;
  registeredDaysAgo?: number;
}

const STYLE = `body { max-width: 46rem; margin: 3rem auto; padding: 0 1rem; font: 16px/1.6 system-ui, sans-serif }
  footer { margin-top: 3rem; padding-top: 1rem; border-top: 1px solid #8886 } footer a { margin-right: 1rem }`;

export function pageHtml(title: string, head = '', body = ''): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<style>${STYLE}</style>
${head}
</head>
<body>
<h1>${title}</h1>
${body}
</body>
</html>`;
}

export const jsonLd = (data: object): string =>
  `<script type="application/ld+json">${JSON.stringify({ '@context': 'https://schema.org', ...data })}</script>`;

export function routesOf({ host, title, shows, head, body = '', headers, files = {} }: DemoSite): Routes {
  const page = html(
    pageHtml(
      title,
      head,
      `<p>${shows} Click the Trust Inspector icon.</p><p><a href="https://demo.test/">All demo sites</a></p>${body}`,
    ),
    headers,
  );
  const pages = { '/': page, '/blog/': page, ...files };
  return Object.fromEntries(Object.entries(pages).map(([path, route]) => [host + path, route]));
}
