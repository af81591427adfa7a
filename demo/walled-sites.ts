import { html, redirect, text, type Route, type Routes } from './replies.ts';
import { pageHtml, routesOf, type DemoSite } from './site.ts';

const STAGING = 'staging.daily-tide.test';
const GUARDED = 'guarded-gazette.test';
const PROVING = 'patient-press.test';
const PREVIEW = 'preview.daily-tide.test';
const SIGN_IN = 'sign-in.test';

/** Sites where something else comes instead of the page, for a visitor without their cookie. */
export const WALLED_SITES: readonly DemoSite[] = [
  {
    id: 'login',
    host: STAGING,
    title: 'Daily Tide (staging)',
    shows: 'Behind a login on another host, its robots.txt too.',
  },
  { id: 'challenge', host: GUARDED, title: 'Guarded Gazette', shows: 'Behind a CDN’s bot check, which answers 403.' },
  {
    id: 'proof-of-work',
    host: PROVING,
    title: 'Patient Press',
    shows: 'Behind a proof-of-work check, which answers 200 and lets robots.txt through.',
  },
  {
    id: 'login-in-place',
    host: PREVIEW,
    title: 'Daily Tide (preview)',
    shows: 'Behind a password form that stands in for every page and file.',
  },
];

const ROBOTS = text('User-agent: GPTBot', 'Disallow: /');

/** It has Anubis's marker, and is not Anubis. The work is real, although this server takes the visitor's word for it. */
const PROOF_OF_WORK = `<p>Your browser must solve a small puzzle before you may read on.</p><button>Solve it</button>
<script>
document.querySelector('button').onclick = async () => {
  for (let nonce = 0; ; nonce++) {
    const [first] = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(location.host + nonce)));
    if (first === 0) return location.assign('/enter?nonce=' + nonce);
  }
};
</script>`;

const passwordForm = (): string =>
  `<form action="/enter" method="post"><input type="hidden" name="token" value="${crypto.randomUUID()}">
<label>Password (any will do) <input type="password" name="password"></label> <button>Sign in</button></form>`;

function behind(site: DemoSite, wall: Route): Routes {
  const inside: Routes = { ...routesOf(site), [`${site.host}/robots.txt`]: ROBOTS };
  const route: Route = (request) => {
    const { pathname } = request.url;
    if (pathname === '/enter')
      return { status: 302, headers: { location: '/', 'set-cookie': 'pass=1; Secure; HttpOnly; SameSite=Lax' } };
    const reply = request.headers.cookie?.includes('pass=1') ? (inside[site.host + pathname] ?? { status: 404 }) : wall;
    return typeof reply === 'function' ? reply(request) : reply;
  };
  return { [`${site.host}/*`]: route };
}

export function walledRoutes(): Routes {
  const [staging, guarded, proving, preview] = WALLED_SITES as [DemoSite, DemoSite, DemoSite, DemoSite];
  const noindex = '<meta name="robots" content="noindex">';
  const challenge = pageHtml('One moment', noindex, '<p><a href="/enter">I am a person</a></p>');
  return {
    ...behind(staging, ({ url }) => redirect(`https://${SIGN_IN}/login?next=${encodeURIComponent(url.href)}`)),
    [`${SIGN_IN}/login`]: html(
      pageHtml('Sign in', noindex, `<p><a href="https://${STAGING}/enter">Sign in as the demo user</a></p>`),
    ),
    ...behind(guarded, { ...html(challenge, { 'cf-mitigated': 'challenge' }), status: 403 }),
    ...behind(
      proving,
      html(
        pageHtml(
          'One moment',
          `${noindex}<script id="anubis_version" type="application/json">"demo"</script>`,
          PROOF_OF_WORK,
        ),
      ),
    ),
    [`${PROVING}/robots.txt`]: ROBOTS,
    ...behind(preview, () => html(pageHtml('This preview is protected', noindex, passwordForm()))),
  };
}
