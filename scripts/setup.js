// Installs what is missing: the dependencies, and the programs named as arguments.
// It is plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { PROGRAMS, findProgram } from './programs.js';

/**
 * @param {string} command
 * @returns {boolean} whether it succeeded
 */
function run(command) {
  console.error(`> ${command}`);
  return spawnSync(command, { shell: true, stdio: ['inherit', 2, 2] }).status === 0;
}

/** @returns {boolean} */
function hasDependencies() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}

/**
 * @param {keyof typeof PROGRAMS} program
 * @returns {void}
 */
function install(program) {
  const isDebian = existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
  const apt = `${process.getuid?.() === 0 ? '' : 'sudo '}env DEBIAN_FRONTEND=noninteractive apt-get`;
  if (isDebian) run(`${apt} update -qq && ${apt} install -y -qq ${PROGRAMS[program].debian}`);
  else if (program === 'chromium') run('npx playwright install --with-deps --no-shell chromium');
  else if (process.platform === 'darwin') run(`brew install ${program}`);
  else if (existsSync('/usr/bin/apt-get')) run(`${apt} update -qq && ${apt} install -y -qq ${program}`);
}

// The flags keep this a local, complete install, even inside a global install from a git URL.
if (!hasDependencies() && !run('npm ci --global=false --prefix . --include=dev --ignore-scripts --dry-run=false'))
  process.exit(1);

for (const program of /** @type {(keyof typeof PROGRAMS)[]} */ (process.argv.slice(2))) {
  if (!(await findProgram(program))) install(program);
  if (await findProgram(program)) continue;
  console.error(
    `Could not install ${program}. Install it yourself, and put it on PATH or its full path in ${PROGRAMS[program].variable}.`,
  );
  process.exit(1);
}
