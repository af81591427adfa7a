import { ENGLISH } from '#lib/report/english-voice.ts';
import { trstdFinding } from '#lib/report/findings/trstd.ts';
import type { Finding, Source } from '#lib/report/schema.ts';
import type { Trust } from '#lib/report/trust-schema.ts';
import { explainTrust } from './explain.ts';

type Fault = [id: Parameters<typeof trstdFinding>[0], fix: string];

function faultIn(trust: Trust): Fault | undefined {
  switch (trust.state) {
    case 'absent':
      return undefined;
    case 'signed':
      if (trust.status !== 'revoked' && trust.status !== 'lapsed') return undefined;
      return [`trstd-${trust.status}`, 'If this is your site, contact the authority.'];
    case 'refused':
      return trust.reason === 'bad-link'
        ? ['trstd-bad-link', 'Use the href that the authority gave you, unchanged.']
        : ['trstd-unlisted-authority', 'Check the host for a typing error. If you trust it, add it to the allowlist.'];
    case 'rejected':
      if (trust.reason === 'expired') return ['trstd-rejected', 'Check this computer’s clock, then try again.'];
      return trust.slip
        ? ['trstd-rejected', 'Tell the authority. It can test its answers with `trust-inspector authority check`.']
        : ['trstd-rejected', 'Try again from another network. If it lasts, tell the authority.'];
    case 'unknown':
      if (trust.reason === 'page-unreachable' || trust.reason === 'not-checked') return undefined;
      return trust.reason === 'entity-mismatch'
        ? ['trstd-entity-mismatch', 'If this is your site, ask the authority to add this address to your entity.']
        : ['trstd-unavailable', 'Try again. If it lasts, check the tag’s href and the key set’s URL.'];
  }
}

export function trustFindings(trust: Trust): Finding[] {
  const [id, fix = ''] = faultIn(trust) ?? [];
  const message = `${explainTrust(trust, ENGLISH).answer}${'detail' in trust ? ` ${trust.detail}` : ''}`;
  return id ? [trstdFinding(id, message, fix)] : [];
}

export function trustSource(trust: Trust): Source {
  switch (trust.state) {
    case 'signed':
      return { state: 'found' };
    case 'absent':
      return { state: 'absent' };
    case 'rejected':
      return { state: 'invalid', detail: trust.detail };
    case 'refused':
      return { state: trust.reason === 'bad-link' ? 'invalid' : 'not-checked', detail: trust.detail };
    case 'unknown':
      return { state: trust.reason === 'not-checked' ? 'not-checked' : 'unreachable', detail: trust.detail };
  }
}
