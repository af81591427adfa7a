import { pageFromArtifact, pageRequest, type PageOptions } from '#lib/gather/fetch-page.ts';
import type { Page } from '#lib/gather/page/page.ts';
import type { Services } from '#lib/gather/services.ts';
import type { SiteFileOptions } from '#lib/gather/site-files.ts';
import { gatherPolicy } from '#lib/policy/gather.ts';
import { gatherTrust, type TrustGathering } from '#lib/trust/gather.ts';
import { lookUpSeller } from '#lib/trust/shop/seller.ts';
import type { Artifacts } from './artifacts.ts';
import type { JudgeOptions } from './judge.ts';
import { unlessBehindLogin } from './login-form.ts';

export interface GatherOptions extends TrustGathering, SiteFileOptions, PageOptions, Pick<JudgeOptions, 'alike'> {
  /** Quote the shop's own pages. That takes an HTML parser, which the worker and so `gatherTrust` must do without. */
  seller?: boolean;
}

/** The pipeline's only I/O. Nothing waits for anything that it does not need, and no failure stops the rest. */
export async function gather(read: Page, options: GatherOptions, services: Services): Promise<Artifacts> {
  const page = await unlessBehindLogin(read, options, services);
  const [trust, policy, seller] = await Promise.all([
    gatherTrust(page, options, services),
    options.alike?.policyFor(page, options, services) ?? gatherPolicy(page, options, services),
    options.seller && lookUpSeller(page, services),
  ]);
  return { ...trust, ...policy, ...(seller && { seller }) };
}

/** For a page that no tab shows. It is requested as a crawler would request it. */
export async function gatherUrl(url: string, options: GatherOptions, services: Services): Promise<Artifacts> {
  const { publicOnly, keepsSource } = options;
  const artifact = await services.fetch({ ...pageRequest(url), publicOnly, isForBrowser: keepsSource });
  return gather(pageFromArtifact(url, artifact, options), options, services);
}
