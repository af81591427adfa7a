import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROMINENT_BOTS } from '#lib/policy/bots/registry.ts';

export const BUILT_SITE = 'https://built.test';

const WORDS = 'lamp shade brass light switch cable warm bright table ceiling paper glass made by hand in 2026'.split(
  ' ',
);
const times = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join('');
const words = (count: number, seed: number): string =>
  times(count, (index) => `${WORDS[(seed + index * 7) % WORDS.length]} `);
const pathOf = (page: number): string =>
  page === 0 ? '/' : `/${page % 50 === 1 ? 'tags' : 'docs'}/part-${page % 40}/page-${page}/`;

/** A page of a manual: a menu of 60 links, an article, and a footer. About 20 kB. */
function pageHtml(page: number, pages: number, isHidden: boolean): string {
  const link = (to: number): string =>
    `<a class="menu-link text-sm hover:underline" href="${pathOf(to % pages)}">${words(3, to)}</a>`;
  const section = (index: number): string =>
    `<section class="prose mt-8"><h2 id="part-${index}"><a href="#part-${index}">${words(4, page + index)}</a></h2>
<p>${words(70, page + index)}${link(page * 7 + index)} <em>${words(5, index)}</em></p><ul>${times(3, (item) => `<li>${words(10, item)}</li>`)}</ul></section>\n`;
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>${words(6, page)}</title>
<meta name="viewport" content="width=device-width"><meta name="description" content="${words(20, page)}">
<meta property="og:title" content="${words(6, page)}"><link rel="canonical" href="${BUILT_SITE}${pathOf(page)}">
${isHidden ? '<meta name="robots" content="noindex">' : ''}<link rel="stylesheet" href="/assets/site.css"><script type="module" src="/assets/site.js"></script>
<script type="application/ld+json">{"@context":"https://schema.org","@type":"Article","headline":"${words(6, page)}"}</script></head>
<body><nav class="sidebar"><ul>${times(60, (index) => `<li class="menu-item">${link(index)}</li>\n`)}</ul></nav>
<main><article><h1>${words(6, page)}</h1>${times(12, section)}</article></main><footer>${times(8, link)}</footer></body></html>`;
}

/** A project for Netlify, whose build has this many pages, a sitemap and several policy files. By default its tag pages are kept out of search. */
export function writeBuiltSite(
  project: string,
  pages: number,
  isHidden = (page: number): boolean => page % 50 === 1,
): void {
  const trainers = PROMINENT_BOTS.filter(({ purpose }) => purpose === 'training').map(
    ({ token }) => `User-agent: ${token}\n`,
  );
  const write = (name: string, content: string): void => {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), content);
  };
  write('netlify.toml', '[[headers]]\nfor = "/*"\n[headers.values]\nX-Frame-Options = "DENY"\nX-Robots-Tag = "noai"\n');
  write(
    'dist/robots.txt',
    `${trainers.join('')}Disallow: /\n\nUser-agent: *\nContent-Signal: search=yes, ai-train=no\n${times(20, (index) => `Disallow: /private-${index}/\n`)}Sitemap: ${BUILT_SITE}/sitemap.xml\n`,
  );
  write(
    'dist/llms.txt',
    `# Lamps\n\n## Pages\n\n${times(200, (page) => `- [${words(4, page)}](${BUILT_SITE}${pathOf(page)})\n`)}`,
  );
  write(
    'dist/.well-known/robots-trust.json',
    '{ "robot_trust_version": "1.0", "ai_policy": { "training": "denied" } }',
  );
  write(
    'dist/sitemap.xml',
    `<urlset>${times(pages, (page) => (isHidden(page) ? '' : `<url><loc>${BUILT_SITE}${pathOf(page)}</loc></url>\n`))}</urlset>`,
  );
  for (let page = 0; page < pages; page++)
    write(`dist${pathOf(page)}index.html`, pageHtml(page, pages, isHidden(page)));
}
