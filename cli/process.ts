import { visible } from '#lib/base/text/visible.ts';

export const EXIT = { ok: 0, failed: 1, usage: 2, unreachable: 3, crashed: 4, interrupted: 130 } as const;

let heldNotes: string[] | undefined;

/** For a note that explains a wait. */
export const notifyAtOnce = (message: string): void => console.error(`note: ${visible(message)}`);

export const notify = (message: string): void => void (heldNotes ? heldNotes.push(message) : notifyAtOnce(message));

/** Holds back the notes of `work` until it releases them, or ends. It may reword them then. */
export async function holdingNotes<Result>(
  work: (release: (reword?: (note: string) => string) => void) => Promise<Result>,
): Promise<Result> {
  const release = (reword: (note: string) => string = String): void => {
    const notes = heldNotes ?? [];
    heldNotes = undefined;
    for (const note of notes) notifyAtOnce(reword(note));
  };
  heldNotes = [];
  return work(release).finally(release);
}

/** Ctrl-C then ends the work, and the output is still written whole. */
export function stopOnSignals(): AbortController {
  const stopping = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => stopping.abort());
  return stopping;
}

/** For when all is written. A handshake or DNS lookup that timed out cannot be cancelled, and would keep the process alive. */
export function exitWith(code: number): void {
  process.stderr.write('', () => process.exit(code));
}
