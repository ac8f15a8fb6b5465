import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { example, scratchFolder } from '../support/cli'

const at = scratchFolder()
const QUIETLY = ['--no-audit', '--no-fund', '--prefer-offline']

// As in a user's shell: the machine's own Node, and none of this checkout's tools or npm's variables.
const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'))
const variables = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|config_((local_)?prefix|global|node_gyp|python))|PYTHON|CC$|CXX$)/.test(name)
  )
)
const runner = (PATH) => (command, args, cwd) =>
  execFileSync(command, args, { cwd, env: { ...variables, PATH }, encoding: 'utf8', stdio: 'pipe' })
const runHere = runner(folders.join(delimiter))

/** Runs commands with nothing on the PATH but Node, this major version of npm, a shell, and git with its helpers. */
function bareMachine(npmVersion) {
  const bin = at(`npm-${npmVersion}/bin`)
  runHere('npm', ['install', '--global', '--prefix', join(bin, '..'), ...QUIETLY, `npm@${npmVersion}`], at())
  for (const name of ['node', 'sh', 'git', 'basename', 'sed', 'uname'])
    symlinkSync(folders.map((folder) => join(folder, name)).find(existsSync), join(bin, name))
  const run = runner(bin)
  expect(run('npm', ['--version'], at())).toMatch(new RegExp(`^${npmVersion}\\.`))
  for (const tool of ['python3', 'c++', 'make'])
    expect(() => run(tool, ['--version'], at())).toThrow('ENOENT')
  return run
}

function expectWorkingCommand(run, name, ...source) {
  mkdirSync(at(name))
  run('npm', ['install', '--global', '--prefix', at(name), ...QUIETLY, ...source], at())
  const command = at(`${name}/bin/softshot`)
  expect(run(command, ['compare', example('transmon'), '--report', 'report.html'], at(name))).toMatch(
    /soft decoding needs \d+ qubits/
  )
  expect(readFileSync(at(`${name}/report.html`), 'utf8')).toContain('<svg')
  expect(run(command, ['inspect', example('ion')], at(name))).toContain('20,000 shots')
  // SQLite needs a newer Node than the machine may have.
  run(process.execPath, [command, 'fit', example('ion'), '--project', 'ion.softshot'], at(name))
  expect(readFileSync(at(`${name}/ion.softshot`), 'latin1')).toMatch(/^SQLite/)
}

// The bare PATH is made of symbolic links and a POSIX shell.
describe.skipIf(process.platform === 'win32' || !existsSync('.git'))(
  'with neither Python nor a compiler',
  () => {
    test('npm 10 installs a fresh checkout, and the command that it packs', () => {
      const run = bareMachine(10)
      const checkout = at('checkout')
      for (const file of runHere('git', ['ls-files', '-z'], '.').split('\0').filter(existsSync))
        cpSync(file, join(checkout, file))
      run('npm', ['install', ...QUIETLY], checkout)
      expect(run('node', ['out/main/cli.js', '--version'], checkout)).toMatch(/^\d/)
      const { packages } = JSON.parse(readFileSync(join(checkout, 'package-lock.json'), 'utf8'))
      expect(packages['node_modules/better-sqlite3'].gypfile).toBe(false)
      const archive = run('npm', ['pack', '--silent', '--pack-destination', at()], checkout)
        .trim()
        .split('\n')
        .at(-1)
      expectWorkingCommand(run, 'packed', at(archive))
    })

    // To build the command, npm first installs a fresh clone from its lock file.
    test('npm 11 installs the command from a git URL', () => {
      expectWorkingCommand(bareMachine(11), 'cloned', '--install-links', `git+${pathToFileURL(resolve('.'))}`)
    })
  }
)
