import { LIMITS } from '#lib/base/limits.ts';
import { decodeText } from '#lib/base/text/decode.ts';
import { describeTrouble, isSuccess, type Artifact } from '#lib/gather/artifact.ts';
import type { Services } from '#lib/gather/services.ts';
import { loadCached } from '#lib/gather/site-files.ts';
import { CDNS, type Cdn } from './cdns.ts';
import { isRange, readAddressList, type AddressList } from './ranges.ts';
import { addressListsOf } from './sources.ts';

export type ListOutcome = AddressList | { problem: string };

/** Each list is kept for a day. */
async function download(
  urls: readonly string[],
  read: (text: string) => ListOutcome,
  services: Services,
): Promise<ListOutcome | undefined> {
  const listIn = (artifact: Artifact): ListOutcome => {
    if (!isSuccess(artifact)) return { problem: describeTrouble(artifact) };
    const list = read(decodeText(artifact.body));
    // A current list can say that it was made years ago.
    return 'problem' in list ? list : { ...list, date: new Date(artifact.fetchedAt ?? 0).toISOString().slice(0, 10) };
  };
  const load = (url: string): Promise<Artifact> =>
    loadCached({ to: 'list', url, maxBytes: LIMITS.addressListBytes }, services, {
      isUsable: (artifact) => 'prefixes' in listIn(artifact),
    });
  const outcomes = (await Promise.all(urls.map(load))).map(listIn);
  const lists = outcomes.filter((outcome) => 'prefixes' in outcome);
  if (!lists[0]) return outcomes[0];
  return {
    ...lists[0],
    prefixes: lists.flatMap(({ prefixes }) => prefixes),
    ...(lists.length < outcomes.length && { isPartial: true }),
  };
}

/** The bot's list from its operator. `undefined` if the operator publishes none. */
export const downloadAddressList = (token: string, services: Services): Promise<ListOutcome | undefined> =>
  download(addressListsOf(token), readAddressList, services);

export function downloadCdnList(name: Cdn, services: Services): Promise<ListOutcome | undefined> {
  const read = (text: string): ListOutcome => {
    const prefixes = CDNS[name].rangesIn(text).map(String);
    const isList = prefixes.length > 0 && prefixes.every(isRange);
    return isList ? { prefixes, date: null } : { problem: 'the answer is not a list of ranges' };
  };
  return download(CDNS[name].urls, read, services);
}
