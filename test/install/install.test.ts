import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { delimiter, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'

const at = scratchFolder()

// As in a user's shell: the machine's own Node, and none of this checkout's tools or npm's variables.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix|config_global)/.test(name)
    )
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter)
}
const run = (command, args, cwd) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })

function expectWorkingCommand(name, ...source) {
  mkdirSync(at(name))
  run('npm', ['install', '--global', '--prefix', at(name), '--no-audit', '--no-fund', ...source], at())
  const command = at(`${name}/bin/softshot`)
  const shots = resolve('resources/examples/simulated-transmon.csv')
  expect(run(command, ['compare', shots, '--report', 'report.html'], at(name))).toMatch(
    /soft decoding needs \d+ qubits/
  )
  expect(readFileSync(at(`${name}/report.html`), 'utf8')).toContain('<svg')
  expect(run(command, ['inspect', resolve('resources/examples/simulated-ion.csv')], at(name))).toContain(
    '20,000 shots'
  )
}

test('the command works when installed from npm pack', () => {
  const archive = run('npm', ['pack', '--silent', '--pack-destination', at()], '.').trim().split('\n').at(-1)
  expectWorkingCommand('packed', at(archive))
})

test.skipIf(!existsSync('.git'))('the command works when installed from a git URL', () => {
  expectWorkingCommand('cloned', '--install-links', `git+${pathToFileURL(resolve('.'))}`)
})
