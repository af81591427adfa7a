import { LIMITS } from '#lib/base/limits.ts';
import { ObjectScanner } from '#lib/base/text/json-stream.ts';

/** `text` is `null` for a record that is past the limit. */
export type OnRecord = (text: string | null, line: number) => void;

export interface Splitter {
  push(text: string): void;
  end(): void;
}

function lineSplitter(onRecord: OnRecord, ending: string): Splitter {
  let rest = '';
  let isTooLong = false;
  let line = 0;
  const emit = (text: string): void => {
    onRecord(isTooLong || text.length > LIMITS.logLineBytes ? null : text, ++line);
    isTooLong = false;
  };
  return {
    push(text) {
      let from = 0;
      for (let to = text.indexOf(ending); to !== -1; to = text.indexOf(ending, from)) {
        emit(from === 0 ? rest + text.slice(0, to) : text.slice(from, to));
        from = to + 1;
      }
      rest = from === 0 ? rest + text : text.slice(from);
      isTooLong ||= rest.length > LIMITS.logLineBytes;
      if (isTooLong) rest = '';
    },
    end: () => void ((rest !== '' || isTooLong) && emit(rest)),
  };
}

/** The objects of JSON arrays, which can be spread over many lines, or hold a whole day on one. */
function objectSplitter(onRecord: OnRecord): Splitter {
  const scanner = new ObjectScanner(LIMITS.logLineBytes);
  return {
    push(text) {
      for (const part of scanner.scan(text))
        if (part.kind !== 'stray') onRecord(part.kind === 'object' ? part.text : null, part.line);
    },
    end: () => void (scanner.openSince !== undefined && onRecord(null, scanner.openSince)),
  };
}

/** A JSON array, or an object that is spread over several lines. */
const OPENS_AS_JSON = /^\s*(\[\s*[{\]]|\{\s*\n)/;

/** Splits a log into lines or into objects, by how the first text that it gets opens. */
export function recordSplitter(onRecord: OnRecord): Splitter {
  let chosen: Splitter | undefined;
  const choose = (opening: string): Splitter => {
    const ending = !opening.includes('\n') && /\r./s.test(opening) ? '\r' : '\n';
    return OPENS_AS_JSON.test(opening) ? objectSplitter(onRecord) : lineSplitter(onRecord, ending);
  };
  return {
    push: (text) => (chosen ??= choose(text)).push(text),
    end: () => chosen?.end(),
  };
}
