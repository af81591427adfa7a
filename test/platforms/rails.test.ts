import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SERVERS } from '../../scripts/programs.js';
import { OWN_HEADERS, expectPolicyInForce, generateFor, request } from './owner.ts';
import { freePort, startWebServer, temporaryFolder, writeFiles } from './servers/process.ts';

const application = (port) => `require 'rails'
require 'action_controller/railtie'

class Site < Rails::Application
  config.root = __dir__
  config.eager_load = false
  config.secret_key_base = SecureRandom.hex
  config.public_file_server.enabled = true
  config.public_file_server.headers = { 'X-Robots-Tag' => 'noarchive' }
  config.action_dispatch.default_headers = { ${OWN_HEADERS.map(([name, value]) => `'${name}' => '${value}'`).join(', ')} }
end
Site.initialize!

class PagesController < ActionController::Base
  def home = render(html: 'Hello')

  def guide
    response.set_header('X-Robots-Tag', 'noindex')
    send_data '%PDF', type: 'application/pdf'
  end
end
Site.routes.draw do
  root 'pages#home'
  get '/guide.pdf', to: 'pages#guide'
end

Rack::Handler::WEBrick.run(Site, Host: '127.0.0.1', Port: ${port})
`;

test('Rails enforces the policy, and keeps the owner’s headers', async () => {
  const [project, port] = [temporaryFolder(), await freePort()];
  const step = await generateFor('rails', join(project, 'public'));
  const [header, refusal] = ['config/initializers/noai_header.rb', 'config/initializers/ai_policy.rb'];
  writeFiles(project, {
    'site.rb': application(port),
    [header]: step(`Header: ${header}`).code,
    [refusal]: step(`Hard 403: ${refusal}`).code,
  });
  const server = await startWebServer(SERVERS.rails.path, ['site.rb'], {
    port,
    cwd: project,
    env: { RAILS_ENV: 'production' },
  });
  await expectPolicyInForce(server);
  expect((await request(server, '/robots.txt')).robotsTags).toEqual(['noai, noimageai, noarchive']);
});
