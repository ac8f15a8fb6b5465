// Builds the command after npm install. Plain JavaScript, since it may run before Node 24 is there.
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { markPrebuilt } from './lock-file.js'

const { env } = process
const npm = (command) => execSync(`npm ${command}`, { stdio: 'inherit' })

// To prepare a global install from a git URL, npm runs a second global install in a temporary clone. That one
// leaves out the build tools, and by default installs a link to the clone, which npm then deletes.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true' && env.npm_config_install_links !== 'true') {
  console.error('From a git URL, install Softshot with: npm install --global --install-links URL')
  process.exit(1)
}
markPrebuilt()
if (!existsSync('node_modules/electron-vite'))
  npm('ci --global=false --prefix=. --include=dev --no-audit --no-fund')
npm('run build')
