import { NOAI } from '../../generating/noai.ts';
import { agentPattern, code, metaIn, POLICY_PATHS, type Recipe } from './layers.ts';

export const flask: Recipe = {
  label: 'Flask',
  files: ({ files }) => [
    {
      file: 'app.py',
      note: 'Put the generated files in static/, keeping their paths. Flask serves that folder only under /static/. If you have a route for one of these addresses, only one of the two can answer: start from the live file, and keep this one.',
      code: code(
        'from flask import request, send_from_directory\n\n',
        ...files.map((path) => `@app.get("/${path}")`),
        'def policy_file():',
        '    return send_from_directory(app.static_folder, request.path.lstrip("/"))',
      ),
    },
  ],
  meta: metaIn('templates/base.html'),
  header: () => ({
    file: 'app.py',
    note: 'Above your own after_request functions, which Flask then runs first.',
    code: `@app.after_request
def add_noai_header(response):
    response.headers.add("X-Robots-Tag", "${NOAI}")
    return response
`,
  }),
  refusal: (layers) => ({
    file: 'app.py',
    note: 'Anywhere below the line that makes your app.',
    code: `import re

from flask import abort, request

BLOCKED_AGENTS = re.compile(r"${agentPattern(layers)}", re.IGNORECASE)
POLICY_FILES = re.compile(r"${POLICY_PATHS}")


@app.before_request
def refuse_blocked_bots():
    if not POLICY_FILES.search(request.path) and BLOCKED_AGENTS.search(request.headers.get("User-Agent", "")):
        abort(403)
`,
  }),
};
