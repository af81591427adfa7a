import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { SERVERS } from '../../../scripts/programs.js';
import { IS_ROOT, freePort, startWebServer, temporaryFolder, writeFiles } from './process.ts';

const MODULES = '/usr/lib/apache2/modules';

function phpConfig() {
  const library = readdirSync(MODULES).findLast((name) => name.startsWith('libphp'));
  return `LoadModule php_module ${MODULES}/${library}
php_admin_flag opcache.enable off
AddHandler application/x-httpd-php .php`;
}

/** Serves `root` and obeys its .htaccess files. The access log is in the combined format. */
export async function startApache(root, { php = false, modules = ['alias', 'headers', 'rewrite'], config = '' } = {}) {
  const [folder, port] = [temporaryFolder(), await freePort()];
  const log = join(folder, 'access.log');
  const loaded = ['mpm_prefork', 'authz_core', 'dir', 'mime', ...modules];
  writeFiles(folder, {
    'mime.types': 'text/html html\ntext/plain txt\napplication/json json\n',
    'httpd.conf': `${loaded.map((name) => `LoadModule ${name}_module ${MODULES}/mod_${name}.so`).join('\n')}
${php ? phpConfig() : ''}
${IS_ROOT ? 'User nobody\nGroup nogroup' : ''}
ServerName 127.0.0.1
Listen 127.0.0.1:${port}
KeepAlive Off
PidFile httpd.pid
DefaultRuntimeDir .
TypesConfig mime.types
ErrorLog error.log
CustomLog "${log}" "%h %l %u %t \\"%r\\" %>s %b \\"%{Referer}i\\" \\"%{User-Agent}i\\""
DocumentRoot "${root}"
DirectoryIndex index.php index.html
<Directory "${root}">
  AllowOverride FileInfo
  Require all granted
  ${config}
</Directory>
`,
  });
  // -X keeps it to one process. With workers, Apache signals its whole process group when it stops.
  return startWebServer(SERVERS.apache.path, ['-X', '-d', folder, '-f', 'httpd.conf'], { port, log });
}
