import { visible } from '#lib/base/text/visible.ts';

/** Text for an HTML or XML element or attribute. `visible` also removes what XML cannot hold at all. */
export function escapeMarkup(text: string): string {
  return visible(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#dde1e8, #343b48); --page: light-dark(#fff, #14171d); --muted: light-dark(#565f70, #a6aebd) }
body { margin: 24px; background: var(--page); font: 14px/1.45 system-ui, sans-serif; text-size-adjust: 100% }
h1 { margin: 0; font-size: 22px } h2 { margin: 20px 0 4px; font-size: 17px } p { margin: 4px 0 }
p, h1, h2, h3, li { max-width: 80em; overflow-wrap: anywhere } a { color: light-dark(#2f4bc9, #9db0ff) } .muted { color: var(--muted) }
.verified { color: light-dark(#116b3c, #6fdc9f) } .caution { color: light-dark(#7d4e00, #f7c65f) } .alarm { color: light-dark(#ae1f1f, #ff9d9d) }
@media screen and (max-width: 1000px) { body { margin: 12px; font-size: 15px } }`;

/** A report as one file. It can load nothing, and run no script but this one. */
export function htmlPage(title: string, style: string, body: string, script?: string): string {
  const nonce = crypto.randomUUID();
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${script ? `; script-src 'nonce-${nonce}'` : ''}">
<title>${escapeMarkup(title)}</title><style>${STYLE}${style}</style></head>
<body><main>${body}</main>${script ? `<script nonce="${nonce}">${script}</script>` : ''}</body></html>
`;
}
