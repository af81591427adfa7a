export const BLOCK_START = '# BEGIN Trust Inspector (rewritten on each run)';
export const BLOCK_END = '# END Trust Inspector';
export const ADDED = ' # added by Trust Inspector';
export const DISABLED = '# Disabled by Trust Inspector: ';
