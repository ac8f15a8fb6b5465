import { defineConfig } from 'vitest/config'

/** One mocks the file system, and one damages the HDF5 library on purpose, so each needs a process to itself. */
const ISOLATED = ['test/main/export/write-file.test.ts', 'test/main/formats/bad-input.test.ts']

const common = {
  // The limits only stop a hang. No test depends on them.
  testTimeout: 600_000,
  hookTimeout: 600_000,
  // Node loads src-core itself, except where it imports Python templates. Vitest shares that decision between projects, so all must be ready for it.
  server: { deps: { external: [/\/src-core\/(?!.*\/python\/)/] } },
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
      { test: { name: 'install', include: ['test/install/*.test.ts'], ...common } },
      {
        test: {
          name: 'core',
          include: ['test/**/*.test.ts'],
          exclude: ['test/desktop/**', 'test/install/**', ...ISOLATED],
          // Code that one file has loaded and compiled serves the next.
          isolate: false,
          ...common
        }
      },
      { test: { name: 'isolated', include: ISOLATED, ...common } },
      { test: { name: 'desktop', include: ['test/desktop/**/*.test.ts'], fileParallelism: false, ...common } }
    ]
  }
})
