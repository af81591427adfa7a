import { expect, test } from 'vitest';
import { createProgram } from '../../cli/program.ts';

const LEAVES = ['check', 'init', 'watch', 'generate', 'logs', 'serve', 'mcp', 'authority check', 'authority serve'];

function helpOf(name) {
  const find = (command, word) => command.commands.find((child) => child.name() === word);
  const command = name.split(' ').filter(Boolean).reduce(find, createProgram());
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

/** Takes the arguments as the command does, and does none of the work. */
function parse(typed) {
  const idle = (command) => {
    command.configureOutput({ writeOut() {}, writeErr() {} }).exitOverride();
    if (command.commands.length === 0) command.action(() => {});
    command.commands.forEach(idle);
    return command;
  };
  try {
    idle(createProgram()).parse(typed.split(' '), { from: 'user' });
  } catch (error) {
    if (error.code !== 'commander.helpDisplayed') throw error;
  }
}

test.each(['', 'authority', ...LEAVES])('the help of “%s” opens with two examples that it accepts', (name) => {
  const [opening] = helpOf(name).split('Usage:');
  const examples = opening.match(/(?<=^ {2}trust-inspector ).*/gm);
  expect(examples).toEqual(Array(2).fill(expect.stringMatching(`^${name}`)));
  for (const typed of examples) expect(() => parse(typed)).not.toThrow();
});

test.each(LEAVES)('every flag of %s stands under a heading of its own kind', (name) => {
  const options = helpOf(name).split('\nOptions:\n')[1].split('\n\n')[0];
  expect(options.match(/--[\w-]+/g)).toEqual(['--help']);
});

test('the help says which exit code is a fault of our own', () => {
  expect(helpOf('check')).toMatch(/^ +4 +a fault in trust-inspector/m);
});

test.each([
  [[], undefined],
  [['--all-bots'], true],
  [['--no-all-bots'], false],
])('generate with %j has allBots %s', (args, allBots) => {
  const generate = createProgram().commands.find((command) => command.name() === 'generate');
  generate.action(() => {}).parse(args, { from: 'user' });
  expect(generate.opts().allBots).toBe(allBots);
});
