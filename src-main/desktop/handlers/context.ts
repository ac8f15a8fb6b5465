import type { Dialogs } from '../dialogs'
import type { JobRunner } from '../job-runner'
import type { Library } from '../library'
import type { Preferences } from '../preferences'
import type { Workspace } from '../workspace'

export interface Context {
  workspace: Workspace
  library: Library
  jobs: JobRunner
  dialogs: Dialogs
  preferences: Preferences
  notify(message: string): void
}
