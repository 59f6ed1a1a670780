/**
 * What `npm test` leaves to `npm run test:all`: the other hosts and frameworks, nginx, the installs, and the slower of
 * the collector's and the dashboard's suites.
 */
const NOT_QUICK = [
  'test/conformance/',
  'test/e2e/(?!(demo|playground)\\.)',
  'test/package/(install|import-rules)',
  'test/preview/(?!api-report)',
  'test/quickapp/',
  'test/tools/push',
  'test/web/',
  'collector/test/(access|counters|docker|erasure|first-seen|full-disk|nginx|push|release-chance|version-3|webhook)',
  'collector/test/dashboard/(?!figures)',
]

/** The collector's dependencies that Jest cannot require as they are. */
const ESM_ONLY = '(p-limit|yocto-queue)'

/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>'],
  testMatch: ['<rootDir>/test/**/*.test.{ts,tsx}', '<rootDir>/collector/test/**/*.test.ts'],
  testPathIgnorePatterns: [
    '/node_modules/',
    ...(process.env.TEST_SCOPE === 'quick' ? NOT_QUICK.map((path) => `<rootDir>/${path}`) : []),
  ],
  transform: { [`\\.tsx?$|/node_modules/${ESM_ONLY}/`]: ['@swc/jest', { jsc: { target: 'es2022' } }] },
  transformIgnorePatterns: [`/node_modules/(?!${ESM_ONLY}/)`],
  // The folders hold other packages, whose names would collide in Jest's module map.
  modulePathIgnorePatterns: ['<rootDir>/.cache/', '/fixtures/.*/package.json', '<rootDir>/dist/esm/package.json'],
  testTimeout: 60_000,
  maxWorkers: '100%',
  workerIdleMemoryLimit: '1GB',
}
