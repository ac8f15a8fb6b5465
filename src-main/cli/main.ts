import module from 'node:module'

// From Node 22 on, this saves compiling the same code at every start.
module.enableCompileCache?.()

// A reader such as head may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`Error: cannot write the output (${error.message}).`)
  process.exit(error.code === 'EPIPE' ? 0 : 1)
})

const status = await (await import('./program')).runProgram()
// Exiting ends the worker threads, but must wait for what is still to be written.
process.stderr.write('', () => process.stdout.write('', () => process.exit(status)))
