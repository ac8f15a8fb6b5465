import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'

const BASICS =
  /src-core.(\w+\.ts|shots|numerics.(arrays|elementary|moments|optimise|random)|importing.(where|compact|mapping\.ts))/

// The targets are those of the oldest runtimes that we support: Node 20 and Chromium 130.
export default defineConfig({
  main: {
    // The Node build of fflate declares its own require(), which clashes with electron-vite's.
    resolve: { alias: [{ find: /^fflate$/, replacement: 'fflate/browser' }] },
    build: {
      target: 'node20',
      rollupOptions: {
        input: {
          desktop: 'src-main/desktop/main.ts',
          cli: 'src-main/cli/main.ts',
          repeatable: 'src-main/cli/repeatable.ts',
          worker: 'src-main/jobs/worker.ts'
        },
        preserveEntrySignatures: 'allow-extension',
        output: {
          format: 'es',
          chunkFileNames: '[name]-[hash].js',
          // Each file costs the command over a millisecond to load, so what nearly every run needs stays together.
          codeSplitting: { groups: [{ name: 'basics', test: BASICS }] },
          banner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : '')
        }
      }
    }
  },
  preload: {
    // A sandboxed preload cannot be a module.
    build: {
      target: 'node20',
      rollupOptions: {
        input: 'src-main/desktop/preload.ts',
        output: { format: 'cjs', entryFileNames: 'preload.cjs' }
      }
    }
  },
  renderer: {
    root: 'src-renderer',
    plugins: [vue()],
    build: {
      target: 'chrome130',
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      rollupOptions: { input: 'src-renderer/index.html' }
    }
  }
})
