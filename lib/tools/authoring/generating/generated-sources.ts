/** Where each generated file goes, from the site's root. */
export const GENERATED_FILES = {
  'robots.txt': 'robots.txt',
  'robots-trust.json': '.well-known/robots-trust.json',
  'llmtag.txt': 'llmtag.txt',
  tdmrep: '.well-known/tdmrep.json',
} as const;

export const GENERATED_TITLES = { ...GENERATED_FILES, meta: 'Meta tag, for <head>', headers: 'Response header' };
export type GeneratedId = keyof typeof GENERATED_TITLES;
export const GENERATED_IDS = Object.keys(GENERATED_TITLES) as GeneratedId[];

export type GeneratedFile = keyof typeof GENERATED_FILES;
export const isGeneratedFile = (id: string): id is GeneratedFile => id in GENERATED_FILES;
