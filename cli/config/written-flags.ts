import type { Command, Option } from 'commander';

/** Flags as the user wrote them, by their names in camel case. One that was repeated has a list. */
export type WrittenFlags = Record<string, boolean | number | string | string[]>;

/** The result fills up while the command parses its arguments. */
export function recordFlags(command: Command): WrittenFlags {
  const written: WrittenFlags = {};
  for (const option of command.options) {
    const name = option.attributeName();
    command.on(`option:${option.name()}`, (text?: string) => {
      const earlier = written[name];
      written[name] = text == null ? true : earlier === undefined ? text : [...[earlier].flat().map(String), text];
    });
  }
  return written;
}

export function argumentsFor(option: Option, value: WrittenFlags[string]): string[] {
  if (typeof value === 'boolean') return value ? [`${option.long}`] : [];
  return [value].flat().map((text) => `${option.long}=${text}`);
}
