import type { Intent } from './intent.ts';

/** What a writer may need to know of the site beside its own text. */
export interface WriterContext {
  /** For robots-trust.json. */
  domain?: string;
  /** As it is before this run. */
  robotsTxt: string;
}

/** How one format takes on an intent. Its text is empty where the site does not have it. */
export interface Writer {
  /** Why this text cannot be merged into, as a clause. */
  obstacle?(text: string): string | undefined;
  /** The text without those of our earlier lines that the intent takes back. */
  undo?(text: string, intent: Intent, context: WriterContext): string;
  /** Returns the same text where there is nothing to change. */
  write(text: string, intent: Intent, context: WriterContext): string;
}
