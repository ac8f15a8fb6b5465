import module from 'node:module'
import { removeTemporariesOnSignals } from '../export/temporary'

// From Node 22 on, this saves compiling the same code at every start.
module.enableCompileCache?.()

removeTemporariesOnSignals()

// A reader such as head may close either pipe early. The command goes on, since it may have files to save.
let isOutputLost = false
process.stderr.on('error', () => {})
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || isOutputLost) return
  isOutputLost = true
  console.error(`Error: cannot write the output (${error.message}).`)
})

const status = await (await import('./program')).runProgram()
// Exiting ends the worker threads, but must wait for what is still to be written, and for any error of that.
process.stdout.write('', () =>
  setImmediate(() => process.stderr.write('', () => process.exit(status || Number(isOutputLost))))
)
