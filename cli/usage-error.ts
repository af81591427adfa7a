/** The user asked for something that cannot be done. The message names the cause, and the exit code is 2. */
export class UsageError extends Error {}

export const EXIT = { ok: 0, failed: 1, usage: 2, unreachable: 3, interrupted: 130 } as const;
