import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads'
import { afterAll } from 'vitest'

export const CLI = resolve('out/main/cli.js')

/** Only stops a hang, in milliseconds. */
const PATIENCE = 600_000

function startCommandThread() {
  const { port1, port2 } = new MessageChannel()
  const answered = new Int32Array(new SharedArrayBuffer(4))
  const entry = pathToFileURL('out/main/repeatable.js').href
  const worker = new Worker(resolve('test/support/command-thread.js'), {
    workerData: { port: port2, answered, cli: CLI, entry },
    transferList: [port2],
    execArgv: [],
    // As small as the stack of the command's own main thread.
    resourceLimits: { stackSizeMb: 1.15 }
  })
  worker.unref()
  return { worker, port: port1, answered }
}

/** Runs the built command in this process, on a thread that all test files share. */
export function softshot(...args) {
  const { worker, port, answered } = (globalThis.commandThread ??= startCommandThread())
  Atomics.store(answered, 0, 0)
  port.postMessage(args.flat().map(String))
  Atomics.wait(answered, 0, 0, PATIENCE)
  const reply = receiveMessageOnPort(port)?.message ?? { crash: 'It never ended.' }
  if (!reply.crash) return reply
  delete globalThis.commandThread
  void worker.terminate()
  throw new Error(`softshot crashed: ${reply.crash}`)
}

/** As `softshot`, in a process of its own: for the exit status, the pipes and the start of threads. */
export function softshotProcess(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args.flat()], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28
  })
  return { status, stdout, stderr }
}

export const softshotJson = (...args) => jsonOf(softshot(...args, '--json'))

export function jsonOf({ status, stdout, stderr }) {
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
