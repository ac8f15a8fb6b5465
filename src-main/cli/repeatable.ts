// The entry through which the tests run one command after another in a single process.
import { releaseAllFiles } from '../export/kept-files'
import { runProgram } from './program'

/** Runs the command in `process.argv`, and forgets what the end of its process would. Returns its exit status. */
export function runRepeatably(): Promise<number> {
  return runProgram().finally(releaseAllFiles)
}
