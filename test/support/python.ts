import { spawnSync } from 'node:child_process'
import { beforeEach } from 'vitest'

const hasNumpy = (command) => spawnSync(command, ['-c', 'import numpy']).status === 0

/** One that is named in SOFTSHOT_PYTHON is used even if it does not work, so that the tests fail and are not skipped. */
const PYTHON = process.env.SOFTSHOT_PYTHON || ['/usr/bin/python3', 'python3', 'python'].find(hasNumpy)

export function skipWithoutPython() {
  beforeEach(({ skip }) => skip(!PYTHON, 'No Python with numpy was found. Name one in SOFTSHOT_PYTHON.'))
}

/** Runs a program in a folder, and gives what it prints. A Python warning that it does not expect is an error. */
export function python(program, folder, env = {}) {
  const { status, stdout, stderr, error } = spawnSync(PYTHON, ['-B', '-W', 'error', '-X', 'utf8', '-'], {
    input: program,
    cwd: folder,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28
  })
  if (status !== 0) throw new Error(`${PYTHON} failed: ${stderr || error}`)
  return stdout
}
