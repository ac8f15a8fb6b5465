import { defineConfig } from 'vitest/config'

// The limits only stop a hang. No test depends on them.
const patience = { testTimeout: 600_000, hookTimeout: 600_000 }

/** Test files share a process, in which src-core is loaded and compiled once. */
const warmCore = {
  isolate: false,
  setupFiles: 'test/support/fresh-modules.ts',
  server: { deps: { external: [/\/src-core\//] } },
  execArgv: [
    `--import=${new URL('test/support/native-core.js', import.meta.url)}`,
    '--disable-warning=ExperimentalWarning',
    // As for the product's workers, whose reasons are at `tuneForWorkers`.
    '--initial-old-space-size=128',
    '--min-semi-space-size=16',
    '--retain-maps-for-n-gc=100',
    '--invocation-count-for-turbofan=30000'
  ]
}

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two is half of them.
    maxWorkers: '100%',
    projects: [
      { test: { name: 'install', include: ['test/install/*.test.ts'], ...patience } },
      {
        test: {
          name: 'core',
          include: ['test/**/*.test.ts'],
          exclude: ['test/desktop/**', 'test/install/**'],
          ...warmCore,
          ...patience
        }
      },
      {
        test: { name: 'desktop', include: ['test/desktop/**/*.test.ts'], fileParallelism: false, ...patience }
      }
    ]
  }
})
