import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { afterAll } from 'vitest'

export const CLI = resolve('out/main/cli.js')

/** Runs the built command. */
export function softshot(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args.flat()], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28
  })
  return { status, stdout, stderr }
}

export function softshotJson(...args) {
  const { status, stdout, stderr } = softshot(...args, '--json')
  if (status !== 0) throw new Error(`softshot exited with ${status}: ${stderr}`)
  return JSON.parse(stdout)
}

/** A folder that is removed after the test file. `at(name, content)` gives a path in it, and writes any content. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'softshot-test-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return function at(name = '', content = undefined) {
    if (content !== undefined) writeFileSync(join(folder, name), content)
    return join(folder, name)
  }
}

export const example = (name) => resolve(`resources/examples/simulated-${name}.csv`)

/** Windows cannot limit the size of a process's files. */
export const canFillDisk = process.platform !== 'win32'

/** As `softshot`, on a disk that is full once a file reaches this size. POSIX counts that in blocks of 512 bytes. */
export function softshotWithSpace(kibibytes, ...args) {
  const limited = `ulimit -f ${2 * kibibytes} && exec "$@"`
  return spawnSync('/bin/sh', ['-c', limited, 'sh', process.execPath, CLI, ...args], { encoding: 'utf8' })
}
