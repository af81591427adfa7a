import type { Intent } from './intent.ts';

/** How one format takes on an intent. Its text is empty where the site does not have it. */
export interface Writer {
  /** Why this text cannot be merged into, as a clause. */
  obstacle?(text: string): string | undefined;
  /** The text without those of our earlier lines that the intent takes back. */
  undo?(text: string, intent: Intent): string;
  /** Returns the same text where there is nothing to change. */
  write(text: string, intent: Intent, domain?: string): string;
}
