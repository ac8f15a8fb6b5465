import { Command, CommanderError } from 'commander'
import { hintOf, InputError, messageOf, UsageError } from '../../src-core/errors'
import { APP_VERSION } from '../installation'
import { ANALYSIS_COMMANDS, analysisCommand } from './analysis-command'
import { withHint } from './flags'
import { tell } from './terminal'

const COMMANDS = ['inspect', ...ANALYSIS_COMMANDS, 'paper']

/** Runs the command line, and returns its exit status. */
export async function runProgram(): Promise<number> {
  const program = new Command('softshot')
    .description('Soft decoding of qubit readout')
    .version(APP_VERSION)
    .showHelpAfterError('Add --help for the options.')
    .exitOverride()
  // Only help and mistakes need every command loaded.
  const isWanted = (name: string): boolean => process.argv[2] === name || !COMMANDS.includes(process.argv[2])
  if (isWanted('inspect')) (await import('./commands/inspect')).inspectCommand(program)
  for (const name of ANALYSIS_COMMANDS.filter(isWanted)) analysisCommand(program, name)
  if (isWanted('paper')) (await import('./commands/paper')).paperCommand(program)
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
