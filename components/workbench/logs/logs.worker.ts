import { quote } from '#lib/base/text/visible.ts';
import type { ListOutcome } from '#lib/tools/logs/addresses/download.ts';
import { analyseLogs, type LogOptions } from '#lib/tools/logs/analyse.ts';
import { OtherSitesLog, UnusableLog, type LogReport } from '#lib/tools/logs/log-report.ts';

export interface LogJob extends Omit<LogOptions, 'listFor' | 'cdnListFor'> {
  files: readonly File[];
  /** By a bot's token or a CDN's name. A bot with no entry stays unchecked. */
  lists: ReadonlyMap<string, ListOutcome | undefined>;
}

export type LogNews =
  | { kind: 'progress'; bytes: number }
  | { kind: 'report'; report: LogReport }
  | { kind: 'failed'; problems: string[] }
  | { kind: 'other-site'; host: string; message: string };

const PROGRESS_MS = 100;
const tell = (news: LogNews): void => postMessage(news);

function newsOf(error: Error): LogNews {
  if (error instanceof OtherSitesLog) return { kind: 'other-site', host: error.host, message: error.message };
  return { kind: 'failed', problems: error instanceof UnusableLog ? error.problems : [error.message] };
}

// A log can hold millions of lines, so it is read on this thread. It makes no request.
addEventListener('message', ({ data: { files, lists, ...options } }: MessageEvent<LogJob>) => {
  let bytes = 0;
  let toldAt = 0;
  async function* counted(file: File): AsyncIterable<Uint8Array> {
    try {
      for await (const chunk of file.stream()) {
        bytes += chunk.length;
        if (Date.now() - toldAt > PROGRESS_MS) {
          toldAt = Date.now();
          tell({ kind: 'progress', bytes });
        }
        yield chunk;
      }
    } catch {
      throw new Error(
        `${quote(file.name)} has changed since you gave it, so the browser will not read it. Remove it, and drop it again.`,
      );
    }
  }
  const inputs = files.map((file) => ({ name: file.name, chunks: counted(file) }));
  analyseLogs(inputs, {
    ...options,
    listFor: async ({ token }) => lists.get(token),
    cdnListFor: async (name) => lists.get(name),
  }).then(
    (report) => tell({ kind: 'report', report }),
    (error: Error) => tell(newsOf(error)),
  );
});
