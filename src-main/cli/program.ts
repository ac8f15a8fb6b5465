import { Command, CommanderError } from 'commander'
import { InputError, messageOf, UsageError } from '../../src-core/errors'
import { APP_VERSION } from '../installation'
import { compareCommand } from './commands/compare'
import { decodeCommand } from './commands/decode'
import { estimateCommand } from './commands/estimate'
import { fitCommand } from './commands/fit'
import { inspectCommand } from './commands/inspect'
import { paperCommand } from './commands/paper'
import { tell } from './terminal'

/** Runs the command line, and returns its exit status. */
export async function runProgram(): Promise<number> {
  const program = new Command('softshot')
    .description('Soft decoding of qubit readout')
    .version(APP_VERSION)
    .showHelpAfterError('Add --help for the options.')
    .exitOverride()
  for (const add of [
    inspectCommand,
    fitCommand,
    compareCommand,
    decodeCommand,
    estimateCommand,
    paperCommand
  ])
    add(program)
  try {
    await program.parseAsync()
    return 0
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
    const isExpected = error instanceof InputError || error instanceof UsageError
    tell(`${isExpected ? 'Error' : 'Unexpected error'}: ${messageOf(error)}`)
    return error instanceof UsageError ? 2 : 1
  }
}
