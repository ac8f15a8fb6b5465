// Runs the built command on request, with its output captured. Loaded and compiled code serves every later request.
import { workerData } from 'node:worker_threads'

const { port, answered, cli, entry } = workerData

function answer(reply) {
  port.postMessage(reply)
  Atomics.store(answered, 0, 1)
  Atomics.notify(answered, 0)
}

/** Returns the way to get what was written. */
function capture(stream) {
  const chunks = []
  stream.write = (chunk, ...rest) => {
    chunks.push(Buffer.from(chunk))
    if (typeof rest.at(-1) === 'function') process.nextTick(rest.at(-1))
    return true
  }
  return () => Buffer.concat(chunks).toString()
}

// The test's thread is blocked, and would not hear of this one's end.
process.on('uncaughtException', (error) => answer({ crash: error?.stack ?? String(error) }))

port.on('message', async (args) => {
  const { runRepeatably } = await import(entry)
  process.argv = [process.execPath, cli, ...args]
  const [stdout, stderr] = [process.stdout, process.stderr].map(capture)
  answer({ status: await runRepeatably(), stdout: stdout(), stderr: stderr() })
})
