import { NOAI } from '../../generating/noai.ts';
import { agentPattern, metaIn, POLICY_PATHS, staticFiles, type Recipe } from './layers.ts';

export const rails: Recipe = {
  label: 'Rails',
  files: staticFiles('public'),
  meta: metaIn('app/views/layouts/application.html.erb'),
  // Rack 2 keeps a header's name as it was written, so the owner's can have any case.
  header: () => ({
    file: 'config/initializers/noai_header.rb',
    note: 'Then restart Rails.',
    code: `class NoaiHeader
  def initialize(app)
    @app = app
  end

  def call(env)
    status, headers, body = @app.call(env)
    name = headers.keys.find { |key| key.casecmp?('x-robots-tag') } || 'x-robots-tag'
    [status, headers.merge(name => ['${NOAI}', *headers[name]].join(', ')), body]
  end
end

Rails.application.config.middleware.insert_before 0, NoaiHeader
`,
  }),
  refusal: (layers) => ({
    file: 'config/initializers/ai_policy.rb',
    note: 'Then restart Rails.',
    code: `class AiPolicy
  BLOCKED_AGENTS = Regexp.new('${agentPattern(layers)}', Regexp::IGNORECASE)
  POLICY_FILES = Regexp.new('${POLICY_PATHS}')

  def initialize(app)
    @app = app
  end

  def call(env)
    return @app.call(env) if POLICY_FILES.match?(env['PATH_INFO']) || !BLOCKED_AGENTS.match?(env['HTTP_USER_AGENT'].to_s)

    [403, { 'content-type' => 'text/plain', 'cache-control' => 'no-store' }, ['Forbidden']]
  end
end

Rails.application.config.middleware.insert_before 0, AiPolicy
`,
  }),
};
