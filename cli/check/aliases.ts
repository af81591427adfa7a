import { hasScheme, parseAddress, quoteAddress } from '../../lib/base/text/typed-address.ts';
import { isSameSite, parseWebUrl } from '../../lib/base/text/url.ts';
import { UsageError } from '../usage-error.ts';

export interface Alias {
  from: URL;
  to: URL;
  /** The user wrote a scheme for `to`. */
  isExplicit: boolean;
}

export function parseAlias(text: string): Alias {
  const [first = '', second = '', ...rest] = text.split('=');
  const [from, to] = [parseAddress(first), parseAddress(second)];
  if (!from || !to || rest.length > 0 || from.pathname !== '/' || to.pathname !== '/')
    throw new UsageError(
      `--alias takes HOST=OTHER, such as example.com=preview.example.com, not ${quoteAddress(text)}.`,
    );
  return { from, to, isExplicit: hasScheme(second) };
}

/** Gives the address that one on an aliased host stands for. It takes the scheme under which the user named that site. */
export function aliasing(aliases: readonly Alias[], named: readonly string[]): (address: string) => string {
  const origins = aliases.map(({ to, isExplicit }) => {
    const site = named.find((url) => new URL(url).host === to.host);
    return site && !isExplicit ? new URL(site).origin : to.origin;
  });
  return (address) => {
    const url = aliases.length > 0 ? parseWebUrl(address) : null;
    const origin = url && origins[aliases.findIndex(({ from }) => isSameSite(from, url))];
    return url && origin ? origin + url.pathname + url.search : address;
  };
}

/** Gives the hosts that an address's own stands in for. */
export function standingIn(aliases: readonly Alias[]): (address: string) => string[] | undefined {
  return (address) => {
    const hosts = aliases.filter(({ to }) => isSameSite(to, address)).map(({ from }) => from.host);
    return hosts.length > 0 ? hosts : undefined;
  };
}
