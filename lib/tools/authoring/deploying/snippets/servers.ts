import { POLICY_PATHS, code, metaStep, serverStep, staticFiles, type Layers, type Step } from './layers.ts';

export function flask(layers: Layers): Step[] {
  const { noai, agents } = layers;
  const files = code(
    'from flask import request, send_from_directory\n\n',
    '@app.get("/robots.txt")',
    '@app.get("/llmtag.txt")',
    '@app.get("/.well-known/robots-trust.json")',
    '@app.get("/.well-known/tdmrep.json")',
    'def policy_file():',
    '    return send_from_directory(app.static_folder, request.path.lstrip("/"))',
  );
  const hooks = code(
    agents &&
      `import re

from flask import abort, request

BLOCKED_AGENTS = re.compile(r"${agents}", re.IGNORECASE)
POLICY_FILES = re.compile(r"${POLICY_PATHS}")


@app.before_request
def refuse_blocked_bots():
    if not POLICY_FILES.search(request.path) and BLOCKED_AGENTS.search(request.headers.get("User-Agent", "")):
        abort(403)

`,
    noai &&
      `@app.after_request
def add_robots_header(response):
    response.headers.add("X-Robots-Tag", "${noai}")
    return response`,
  );
  return [
    {
      layer: 'robots.txt',
      file: 'app.py',
      code: files,
      note: 'Put the generated files in static/, keeping their paths. Flask serves that folder only under /static/.',
    },
    ...metaStep(layers, 'templates/base.html'),
    ...serverStep(layers, { file: 'app.py', code: hooks }),
  ];
}

export function rails(layers: Layers): Step[] {
  const { noai, agents } = layers;
  const middleware = code(
    'class AiPolicy',
    agents &&
      `  BLOCKED_AGENTS = Regexp.new('${agents}', Regexp::IGNORECASE)\n  POLICY_FILES = Regexp.new('${POLICY_PATHS}')\n`,
    '  def initialize(app)\n    @app = app\n  end\n',
    '  def call(env)',
    agents &&
      `    if !POLICY_FILES.match?(env['PATH_INFO']) && BLOCKED_AGENTS.match?(env['HTTP_USER_AGENT'].to_s)
      return [403, { 'content-type' => 'text/plain' }, ['Forbidden']]
    end
`,
    '    status, headers, body = @app.call(env)',
    noai && `    headers['x-robots-tag'] = ['${noai}', headers['x-robots-tag']].compact.join(', ')`,
    '    [status, headers, body]',
    '  end',
    'end\n',
    'Rails.application.config.middleware.insert_before 0, AiPolicy',
  );
  return [
    staticFiles('public'),
    ...metaStep(layers, 'app/views/layouts/application.html.erb'),
    ...serverStep(layers, { file: 'config/initializers/ai_policy.rb', code: middleware }),
  ];
}

export function nginx(layers: Layers): Step[] {
  const { noai, agents } = layers;
  const directives = code(
    noai && `add_header X-Robots-Tag "${noai}" always;\n`,
    agents &&
      `set $refuse_bot 0;
if ($http_user_agent ~* "${agents}") {
    set $refuse_bot 1;
}
if ($uri ~ "${POLICY_PATHS}") {
    set $refuse_bot 0;
}
if ($refuse_bot) {
    return 403;
}`,
  );
  const note = 'Inside the server block. A location with an add_header of its own must repeat this one.';
  return [
    staticFiles('your document root'),
    ...metaStep(layers, 'your layout'),
    ...serverStep(layers, { file: 'nginx.conf', code: directives, note }),
  ];
}
