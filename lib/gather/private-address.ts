import ipaddr from 'ipaddr.js';

/** Anything but a globally routable unicast address: loopback, private, link-local, multicast and reserved ranges. */
export function isPrivateAddress(address: string): boolean {
  const parsed = ipaddr.process(address);
  if (parsed.kind() === 'ipv4') return parsed.range() !== 'unicast';
  // RFC 6052: on a NAT64 network every IPv4 host has such an address, so the one inside it decides.
  if (parsed.match(ipaddr.parseCIDR('64:ff9b::/96'))) return isPrivateAddress(parsed.toByteArray().slice(12).join('.'));
  return parsed.range() !== 'unicast' || !parsed.match(ipaddr.parseCIDR('2000::/3'));
}

/** Judges a URL's host as it is written, which is all that an extension can see. */
export function isPrivateHost(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.$/g, '').toLowerCase();
  // The library finds out by throwing, which is slow.
  if (/:|^\d/.test(host) && ipaddr.isValid(host)) return isPrivateAddress(host);
  return !host.includes('.') || /\.(localhost|local|internal|home\.arpa)$/.test(host);
}
