import { Command, CommanderError } from 'commander'
import { hintOf, InputError, messageOf, UsageError } from '../../src-core/errors'
import { APP_VERSION } from '../installation'
import { withHint } from './flags'
import { tell } from './terminal'

const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  inspect: async () => (await import('./commands/inspect')).inspectCommand,
  fit: async () => (await import('./commands/fit')).fitCommand,
  compare: async () => (await import('./commands/compare')).compareCommand,
  decode: async () => (await import('./commands/decode')).decodeCommand,
  estimate: async () => (await import('./commands/estimate')).estimateCommand,
  paper: async () => (await import('./commands/paper')).paperCommand
}

/** Runs the command line, and returns its exit status. */
export async function runProgram(): Promise<number> {
  const program = new Command('softshot')
    .description('Soft decoding of qubit readout')
    .version(APP_VERSION)
    .showHelpAfterError('Add --help for the options.')
    .exitOverride()
  // Only help and mistakes need every command loaded.
  const names = Object.hasOwn(COMMANDS, process.argv[2]) ? [process.argv[2]] : Object.keys(COMMANDS)
  for (const name of names) (await COMMANDS[name]())(program)
  try {
    await program.parseAsync()
    return 0
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
    const isExpected = error instanceof InputError || error instanceof UsageError
    tell(
      `${isExpected ? 'Error' : 'Unexpected error'}: ${withHint({ message: messageOf(error), hint: hintOf(error) })}`
    )
    return error instanceof UsageError ? 2 : 1
  }
}
