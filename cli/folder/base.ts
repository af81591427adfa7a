import { unescape } from 'node:querystring';

/** A base path as people type it, with a slash at each end. Nothing, if it is not a plain path. */
export function basePath(typed: string): string | undefined {
  const segments = unescape(typed.trim()).split('/').filter(Boolean);
  const isPlain = segments.every((segment) => !/^\.\.?$|[:?#*\\]/.test(segment));
  return isPlain ? `/${segments.map((segment) => `${segment}/`).join('')}` : undefined;
}
