// Builds the command after npm install. Plain JavaScript, since it may run before Node 24 is there.
import { execSync } from 'node:child_process'
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'

const npm = (command) => execSync(`npm ${command}`, { stdio: 'inherit' })

/**
 * To prepare a global install from a git URL, npm runs a second global install in a temporary clone.
 * That one leaves out the build tools, and puts a link to the clone where the package is about to go.
 */
function repairGlobalGitInstall() {
  const target = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'softshot')
  if (!existsSync('node_modules/electron-vite'))
    npm('ci --global=false --prefix=. --include=dev --no-audit --no-fund')
  if (
    !existsSync(target) ||
    !lstatSync(target).isSymbolicLink() ||
    realpathSync(target) !== realpathSync('.')
  )
    return
  unlinkSync(target)
  mkdirSync(target)
}

if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === 'true') repairGlobalGitInstall()
npm('run build')
