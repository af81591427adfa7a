/** The test authority's domain, unless it is given another. */
export const TEST_AUTHORITY = 'trstd-authority.test';
