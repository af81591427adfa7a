// Installs what is missing: the dependencies, and the programs named as arguments. `servers` names all that the
// platform tests run, and `languages` Chromium's translations.
// It is plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { PLATFORM_PACKAGES, PROGRAMS, SERVERS, findProgram } from './programs.js';

const APT = `${process.getuid?.() === 0 ? '' : 'sudo '}env DEBIAN_FRONTEND=noninteractive apt-get`;
const HAS_APT = existsSync('/usr/bin/apt-get');

/**
 * @param {string} command
 * @returns {boolean} whether it succeeded
 */
function run(command) {
  console.error(`> ${command}`);
  return spawnSync(command, { shell: true, stdio: ['inherit', 2, 2] }).status === 0;
}

/**
 * @param {string} folder
 * @returns {boolean}
 */
function hasDependencies(folder) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const manifest = `${folder}/node_modules/${name}/package.json`;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}

/**
 * @param {string} folder
 * @returns {void}
 */
function installDependencies(folder) {
  // The flags keep this a local, complete install, even inside a global install from a git URL.
  const command = `npm ci --global=false --prefix ${folder} --include=dev --ignore-scripts --dry-run=false`;
  if (!hasDependencies(folder) && !run(command)) process.exit(1);
}

/**
 * @param {string} packages separated by spaces
 * @param {string} [flags]
 * @returns {boolean} whether it succeeded
 */
function aptInstall(packages, flags = '') {
  console.error(`About to install these system packages, and what they depend on: ${packages}`);
  return run(`${APT} update -qq && ${APT} install -y -qq ${packages} ${flags}`.trim());
}

/**
 * @param {keyof typeof PROGRAMS} program
 * @returns {void}
 */
function install(program) {
  const isDebian = existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
  if (isDebian) aptInstall(PROGRAMS[program].debian);
  else if (program === 'chromium') run('npx playwright install --with-deps --no-shell chromium');
  else if (process.platform === 'darwin') run(`brew install ${program}`);
  else if (HAS_APT) aptInstall(program);
}

/**
 * @param {string} name
 * @returns {boolean}
 */
function hasPackage(name) {
  return spawnSync('dpkg-query', ['-W', '-f=${db:Status-Status}', name], { encoding: 'utf8' }).stdout === 'installed';
}

/** @returns {void} */
function installServers() {
  const packages = Object.values(SERVERS).flatMap(({ debian }) => debian.split(' '));
  const missing = packages.filter((name) => !hasPackage(name)).join(' ');
  if (missing === '' || (HAS_APT && aptInstall(missing, '--no-install-recommends'))) return;
  console.error(`Could not install ${missing}. The platform tests need these Debian packages, so run them on Debian.`);
  process.exit(1);
}

installDependencies('.');

const wanted = process.argv.slice(2);
if (wanted.includes('servers')) {
  installServers();
  installDependencies(PLATFORM_PACKAGES);
}

for (const program of /** @type {(keyof typeof PROGRAMS)[]} */ (wanted.filter((name) => name in PROGRAMS))) {
  if (!(await findProgram(program))) install(program);
  if (await findProgram(program)) continue;
  console.error(
    `Could not install ${program}. Install it yourself, and put it on PATH or its full path in ${PROGRAMS[program].variable}.`,
  );
  process.exit(1);
}

// Debian packages them apart, and without them its Chromium speaks only English.
if (
  wanted.includes('languages') &&
  hasPackage('chromium') &&
  !hasPackage('chromium-l10n') &&
  !aptInstall('chromium-l10n')
)
  process.exit(1);
