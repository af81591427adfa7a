import { NOAI } from '../../generating/noai.ts';
import { agentPattern, code, metaIn, POLICY_PATHS, staticFiles, type Recipe } from './layers.ts';

const file = 'your server’s settings';

export const other: Recipe = {
  label: 'Something else',
  files: staticFiles('your site’s top folder', 'If your site builder has a setting for that, use it.'),
  meta: metaIn('your layout'),
  header: () => ({ file, note: 'Send this beside the headers that you have.', code: code(`X-Robots-Tag: ${NOAI}`) }),
  refusal: (layers) => ({
    file,
    note: 'Answer 403 where the User-Agent matches the first pattern, in any case, and the path does not match the second.',
    code: code(agentPattern(layers), POLICY_PATHS),
  }),
};
