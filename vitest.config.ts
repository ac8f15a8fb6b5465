import { defineConfig } from 'vitest/config'

// The limits only stop a hang. No test depends on them.
const patience = { testTimeout: 600_000, hookTimeout: 600_000 }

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
          ...patience
        }
      },
      {
        test: { name: 'desktop', include: ['test/desktop/**/*.test.ts'], fileParallelism: false, ...patience }
      }
    ]
  }
})
