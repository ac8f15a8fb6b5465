// Builds the command after npm install. Plain JavaScript, since it may run before Node 24 is there.
import { execSync } from 'node:child_process'

const npm = (command) => execSync(`npm ${command}`, { stdio: 'inherit' })

// To prepare a global install from a git URL, npm runs a second global install in a temporary clone. That one
// leaves out the build tools, and puts a link to the clone where the package is about to go.
const isGlobalGitInstall =
  process.env._PACOTE_NO_PREPARE_ &&
  process.env.npm_config_global === 'true' &&
  !process.env.SOFTSHOT_PREPARING
process.env.SOFTSHOT_PREPARING = 'true'

if (isGlobalGitInstall) npm('ci --global=false --prefix=. --include=dev --no-audit --no-fund')
npm('run build')
if (isGlobalGitInstall)
  npm(
    `install --no-audit --no-fund "./${execSync('npm pack --silent --ignore-scripts --global=false', { encoding: 'utf8' }).trim().split('\n').at(-1)}"`
  )
