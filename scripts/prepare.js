// Builds the command after npm install. Plain JavaScript, since it may run before Node 24 is there.
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'

const npm = (command) => execSync(`npm ${command}`, { stdio: 'inherit' })

// For a global install from a git URL, npm leaves out the build tools.
if (!existsSync('node_modules/electron-vite'))
  npm('ci --global=false --prefix=. --include=dev --no-audit --no-fund')
npm('run build')
