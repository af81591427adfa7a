/**
 * HAProxy's HTTP format has the headers that its owner captures in braces, in the order of its configuration. Written as
 * quoted fields, they are told apart as those of any other text are. From its manual, §8.2.3 and §8.6.
 */

const HAPROXY_LINE = new RegExp(
  String.raw`^(\S+):\d+ (\[[^\]]+\]) \S+ \S+/\S+ (?:[+-]?\d+/){4}[+-]?\d+ (-1|\d+) \+?\d+ \S+ \S+ \S{4} \S+ \d+/\d+` +
    String.raw`(?: \{([^}]*)\})?(?: \{[^}]*\})? "([^"]*)`,
);
/** HTTP/2 names the host in its request. In HTTP/1, only a search for an open proxy does. */
const HOST_OF_REQUEST = /^\S+ https?:\/\/([^/?\s]+)\S* HTTP\/[23]/;

/** HAProxy writes a special byte as #7C, and leaves a backslash as it is. */
const quoted = (text: string): string => `"${text.replace(/#(?=[\dA-F]{2})/g, '%').replaceAll('\\', '%5C')}"`;

/** `null` for a line of another kind. */
export function asQuotedFields(line: string): string | null {
  const found = HAPROXY_LINE.exec(line);
  if (!found) return null;
  const [, address, time, status = '', captured, request = ''] = found;
  const headers = captured?.split('|').map(quoted) ?? [];
  const host = HOST_OF_REQUEST.exec(request)?.[1] ?? '-';
  const answer = /^\d{3}$/.test(status) ? status : '000';
  // Three blanks keep each header out of the places where the combined format has its referrer and User-Agent.
  return [address, time, quoted(request), answer, '-', '-', '-', ...headers, host].join(' ');
}
