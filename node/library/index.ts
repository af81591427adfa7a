export type { UseAnswer } from '#lib/report/schema.ts';
export type { Authority } from '#lib/trust/trstd/authority.ts';
export type { InspectorOptions } from '../options/table.ts';
export * from './core.ts';
export { createInspector, inspect } from './create-inspector.ts';
export type { FetchVerdict, Inspector, PageOptions, ShopAnswer } from './types.ts';
