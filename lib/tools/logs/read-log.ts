import { isRecord } from '../../base/collections.ts';
import { jsonValue } from '../../base/text/json.ts';
import { CutGzip, streamedText } from '../../base/text/stream.ts';
import { isPlausible, type LineReading, type LoggedRequest } from './formats/format.ts';
import { LOG_FORMATS } from './formats/index.ts';
import type { LogFile } from './log-report.ts';
import { recordSplitter } from './records.ts';

export interface LogInput {
  name: string;
  chunks: AsyncIterable<Uint8Array>;
}

export interface RequestSink {
  add(request: LoggedRequest): void;
  /** Called between chunks, for work that must wait. */
  settle(): Promise<void>;
}

const LINE_NUMBERS_KEPT = 5;

/** Streams one file into the sink. Each line is given to the format that read the last one, and then to the others. */
export async function readLog({ name, chunks }: LogInput, sink: RequestSink): Promise<LogFile> {
  const readers = LOG_FORMATS.map((format) => ({ format, reader: format.open(), requests: 0 }));
  const file: LogFile = { name, formats: [], read: 0, unreadable: 0, unreadableLines: [] };
  let current = readers[0] as (typeof readers)[number];
  let [hasAgents, hasRequests] = [false, false];

  const readLine = (text: string): LineReading => {
    const value = text.startsWith('{') ? jsonValue(text) : undefined;
    const json = isRecord(value) ? value : undefined;
    let reading = current.reader.read(text, json);
    for (let index = 0; reading === null && index < readers.length; index++) {
      const other = readers[index] as typeof current;
      if (other !== current && (reading = other.reader.read(text, json))) current = other;
    }
    return reading;
  };
  const splitter = recordSplitter((written, line) => {
    const text = written?.trim();
    if (text === '') return;
    if (text?.startsWith('#')) return readers.forEach(({ reader }) => reader.comment?.(text));
    const request = text === undefined ? null : readLine(text);
    if (request === 'no-request') return void file.read++;
    const isRequest = request !== null && isPlausible(request.time) && request.status >= 0;
    hasRequests ||= isRequest;
    if (!isRequest || request.agent === undefined) {
      if (++file.unreadable <= LINE_NUMBERS_KEPT) file.unreadableLines.push(line);
      return;
    }
    hasAgents ||= request.agent.length > 1;
    current.requests++;
    file.read++;
    sink.add(request);
  });

  try {
    for await (const text of streamedText(chunks)) {
      splitter.push(text);
      await sink.settle();
    }
  } catch (error) {
    if (!(error instanceof CutGzip)) throw error;
    file.isCut = true;
  }
  splitter.end();
  await sink.settle();
  file.formats = readers.filter(({ requests }) => requests > 0).map(({ format }) => format.name);
  if (!hasAgents) file.problem = hasRequests ? 'no-user-agent' : file.unreadable > 0 ? 'unknown-format' : 'empty';
  return file;
}
