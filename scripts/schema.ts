// Writes the report's JSON Schema into the package.
import { writeFileSync } from 'node:fs';
import { toJSONSchema } from 'zod/mini';
import { reportSchema } from '../lib/report/schema.ts';

// As an input schema it allows further members, which later releases may add.
const schema = { title: 'Trust Inspector report', ...toJSONSchema(reportSchema, { io: 'input' }) };
writeFileSync('dist/report.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
