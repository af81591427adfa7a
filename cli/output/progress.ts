import progress from 'cli-progress';

export interface Progress {
  advance(): void;
  /** Clears the bar's line, for other output. */
  makeRoom(): void;
  redraw(): void;
  stop(): void;
}

/** A bar on standard error, when that is a terminal and there is more than one page. */
export function startProgress(total: number): Progress {
  if (!process.stderr.isTTY || total < 2) return { advance() {}, makeRoom() {}, redraw() {}, stop() {} };
  const format = '{bar} {value}/{total} pages, {duration_formatted}';
  const bars = new progress.MultiBar(
    { format, forceRedraw: true, clearOnComplete: true, linewrap: true, barsize: 30 },
    progress.Presets.shades_classic,
  );
  const bar = bars.create(total, 0);
  // The library keeps its own idea of where the cursor is, and other output moves it down but never sideways.
  const makeRoom = (): void => void process.stderr.write('\r\u001B[2K');
  return {
    advance: () => bar.increment(),
    makeRoom,
    redraw: () => bars.update(),
    stop() {
      bars.stop();
      makeRoom();
    },
  };
}
