import { groupBy } from '#lib/base/collections.ts';
import { detached, recentResults } from '../top-counts.ts';
import { layoutsNamedBy, w3cLayouts } from './header.ts';
import { JsonLayout } from './json.ts';
import type { Layout, LineReading } from './layout.ts';
import { cut, Learner, signatureOf, type CutLine } from './learning.ts';
import { missingFrom } from './names.ts';
import { isErrorLine, usualColumnsOf } from './server-quirks.ts';
import { isAddress, isBlank, isHost } from './shapes.ts';
import { unwrappings, type Unwrapped, type Wrapping } from './wrappings.ts';

export interface LayoutChoices {
  /** The user's own, in place of anything that we would work out. */
  layout?: Layout;
  /** The host that the user asked about, without `www.`. It shows which field is the host. */
  site?: string;
}

/** How a line was read. */
export interface LineFormat {
  name: string;
  wrappings: readonly Wrapping[];
  namesAgent?: boolean;
}

/** Lines can come out of order. A comment or a line of column names does not come at all. */
type OnReading = (reading: LineReading, text: string, line: number, format: LineFormat) => void;

/** A format that has worked for earlier lines. */
class KnownFormat implements LineFormat {
  name = '';
  namesAgent?: boolean;

  constructor(
    readonly key: string,
    readonly wrappings: readonly Wrapping[],
    readonly layouts: readonly Layout[],
    readonly learner?: Learner,
  ) {}

  read(text: string): LineReading {
    let inner: string | null = text;
    for (const wrapping of this.wrappings) if ((inner = wrapping.unwrap(inner)) === null) return null;
    for (const layout of this.layouts) {
      const reading = layout.read(inner);
      if (reading === null) continue;
      this.name = layout.name;
      this.namesAgent = layout.namesAgent;
      return reading;
    }
    return null;
  }
}

interface SampleLine extends CutLine {
  text: string;
  line: number;
  wrappings: readonly Wrapping[];
}

const SAMPLE_LINES = 200;
const MOST_FORMATS = 40;
const NO_FORMAT: LineFormat = { name: '', wrappings: [] };
export const ERROR_LOG: LineFormat = { name: 'an error log', wrappings: [] };

/** Where a line has its hosts, addresses and blanks. Two servers can write the same fields' shapes, and mean other things. */
function outlineOf(text: string): string {
  const innermost = [...unwrappings(text)].at(-1)?.text ?? text;
  const cells = (innermost.startsWith('{') ? undefined : cut(innermost))?.cells ?? [];
  return cells.map(({ value }) => [isBlank, isAddress, isHost].findIndex((test) => test(value))).join();
}

const keyOf = (wrappings: readonly Wrapping[], rest: string): string => wrappings.map(({ name }) => name).join() + rest;

/**
 * Reads the lines of one file after another. Each is tried in the formats that have worked, in this file or in one that
 * opened alike. Those that fit none are a sample to learn from.
 */
export class LineReader {
  /** Why some of this file's lines could not be read, as a clause. */
  doubt: string | undefined;
  private formats: KnownFormat[] = [];
  /** That of this file's first line, once it has come. */
  private outline: string | undefined;
  private readonly formatsByOutline = new Map<string, KnownFormat[]>();
  private waiting: SampleLine[] = [];
  private readonly json = new JsonLayout();
  /** Given by the user, or by a line that names the columns. */
  private declared: readonly Layout[] = [];
  private readonly namedBy = recentResults(MOST_FORMATS, layoutsNamedBy);
  private onReading: OnReading = () => {};

  constructor(private readonly choices: LayoutChoices) {}

  /** A line of names holds only for its own file. */
  startFile(onReading: OnReading): void {
    const { layout } = this.choices;
    this.onReading = onReading;
    this.doubt = layout && 'its lines do not fit the format that you gave';
    this.declare(layout ? [layout] : []);
    if (this.formatsByOutline.size >= MOST_FORMATS) this.formatsByOutline.clear();
    if (this.outline !== undefined) this.formatsByOutline.set(this.outline, this.formats);
    this.outline = undefined;
    this.formats = [];
  }

  add(text: string, line: number): void {
    if (this.outline === undefined && text !== '' && !text.startsWith('#')) {
      this.outline = outlineOf(text);
      this.formats = this.formatsByOutline.get(this.outline) ?? [];
    }
    const { formats } = this;
    for (let index = 0; index < formats.length; index++) {
      const format = formats[index] as KnownFormat;
      if (!this.tryFormat(format, text, line)) continue;
      if (index > 0) [formats[index - 1], formats[index]] = [format, formats[index - 1] as KnownFormat];
      return;
    }
    this.addUnfamiliar(text, line);
  }

  /** Reads the lines that wait for a sample to fill. */
  flush(): void {
    const groups = groupBy(this.waiting.splice(0), (one) => keyOf(one.wrappings, signatureOf(one)));
    for (const [key, lines] of groups) {
      const { wrappings } = lines[0] as SampleLine;
      const learner = this.formats.find((format) => format.key === key)?.learner ?? new Learner(this.choices.site);
      for (const [index, { reading, name, doubt }] of learner.learn(lines).entries()) {
        const { text, line } = lines[index] as SampleLine;
        this.doubt ??= doubt;
        this.onReading(reading, text, line, { name, wrappings });
      }
      this.keep(new KnownFormat(detached(key), wrappings, learner.layouts, learner));
    }
  }

  private tryFormat(format: KnownFormat, text: string, line: number): boolean {
    const reading = format.read(text);
    if (reading !== null) this.onReading(reading, text, line, format);
    return reading !== null;
  }

  private keep(format: KnownFormat): void {
    this.formats = [format, ...this.formats.filter(({ key }) => key !== format.key)].slice(0, MOST_FORMATS);
  }

  private declare(layouts: readonly Layout[]): void {
    this.formats = this.formats.filter((format) => format.layouts !== this.declared);
    this.declared = layouts;
  }

  private addUnfamiliar(text: string, line: number): void {
    const adopt = (kind: string, layouts: readonly Layout[], { wrappings }: Unwrapped): boolean => {
      const format = new KnownFormat(keyOf(wrappings, kind), wrappings, layouts);
      const fits = this.tryFormat(format, text, line);
      if (fits) this.keep(format);
      return fits;
    };
    const isFree = !this.choices.layout;
    const stages: Unwrapped[] = [];
    for (const stage of unwrappings(text)) {
      if (isFree && stage.text.startsWith('{') && adopt('JSON', [this.json], stage)) return;
      stages.unshift(stage);
    }
    if (stages.some((stage) => isErrorLine(stage.text))) return this.onReading(null, text, line, ERROR_LOG);
    const innermost = (stages[0] as Unwrapped).text;
    const named = isFree ? stages.map((stage) => this.namedBy(stage.text)).find(Boolean) : undefined;
    if (named) return this.declare(named);
    if (innermost.trim() === '' || innermost.startsWith('#')) return;
    const usual =
      isFree && this.declared.length === 0
        ? stages.map((stage) => usualColumnsOf(stage.text)).find(Boolean)
        : undefined;
    if (usual) this.declare(w3cLayouts(usual));
    if (stages.some((stage) => adopt('declared', this.declared, stage))) return;
    if (!isFree || !this.wait(stages, text, line)) this.refuse(innermost, text, line);
  }

  private wait(stages: readonly Unwrapped[], text: string, line: number): boolean {
    const withHost =
      stages[0]?.wrappings.at(-1)?.mayNameHost && !/^\S+\t/.test(stages[0].text) ? stages.slice(1, 2) : [];
    for (const { text: inner, wrappings } of [...withHost, ...stages]) {
      const cells = inner.startsWith('{') ? undefined : cut(inner);
      if (!cells) continue;
      if (this.waiting.push({ ...cells, text, line, wrappings }) >= SAMPLE_LINES) this.flush();
      return true;
    }
    return false;
  }

  private refuse(innermost: string, text: string, line: number): void {
    const missing = innermost.startsWith('{') && this.json.lacks ? missingFrom(this.json.lacks) : [];
    if (missing.length > 0) this.doubt ??= `we find no ${missing.join(' and no ')} among its fields`;
    else if (!this.choices.layout && /\b\d\d?[/.]\d\d?[/.]\d{4}\b.\d\d?:\d\d/.test(innermost))
      this.doubt ??= 'its dates do not show which number is the month';
    this.onReading(null, text, line, NO_FORMAT);
  }
}
