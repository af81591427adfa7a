/**
 * Sentences that name a flag, each for the end of one message. The extension shows the same messages and has no flags,
 * so only the command has these words, and passes them in.
 */
export interface FlagHints {
  sample: string;
  manyPages: string;
  skipped: string;
  crawlDelay: string;
  closedToCrawl: string;
  endlessLinks: string;
  alias(site: string, production: string): string;
  columns: string;
  liveRobots: string;
  logFormat: string;
  /** Given the CDNs that the log shows, if any. */
  trustedProxy(cdns: readonly string[]): string;
}

/** The message must be whole without the hint. */
export const withHint = (message: string, hint: string | undefined): string => (hint ? `${message} ${hint}` : message);
