import type { Action, SignedTrust, Trust } from '#lib/report/trust-schema.ts';
import type { Tone } from '#lib/report/vocabulary.ts';

export function signedAction(trust: SignedTrust): Action | undefined {
  return trust.assessment?.action ?? trust.omittedAction;
}

function signedTone(trust: SignedTrust): Tone {
  const action = signedAction(trust);
  if (trust.status === 'revoked' || action === 'decline') return 'alarm';
  if (trust.status === 'lapsed' || action === 'caution') return 'caution';
  return trust.status === 'verified' ? 'verified' : 'none';
}

export function toneOf(trust: Trust): Tone {
  switch (trust.state) {
    case 'signed':
      return signedTone(trust);
    case 'rejected':
      // An honest shop can meet these: a wrong clock, an authority's bug, or another idea of a canonical URL.
      return trust.reason === 'expired' || trust.reason === 'malformed' || trust.sameHost ? 'caution' : 'alarm';
    case 'unknown':
      return trust.reason === 'entity-mismatch' ? 'caution' : 'none';
    case 'absent':
    case 'refused':
      return 'none';
  }
}

export const isWarning = (trust: Trust): boolean => ['alarm', 'caution'].includes(toneOf(trust));
