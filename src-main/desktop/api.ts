import type { CallInput, CallName } from './calls'
import type { AllHandlers } from './handlers'
import type { Opened, ProjectState } from './project-state'

export const CHANNELS = { call: 'softshot:call', drop: 'softshot:drop', event: 'softshot:event' }

export type { CallInput, CallName }
export type CallOutput<N extends CallName> = Awaited<ReturnType<AllHandlers[N]>>
/** A reply can overtake the events sent before it, so it brings any newer state along. */
export type Reply<T> = ({ value: T } | { error: string } | { cancelled: true }) & { state?: ProjectState }

export type Command =
  | 'newProject'
  | 'openProject'
  | 'save'
  | 'saveAs'
  | 'import'
  | 'reportHtml'
  | 'reportPdf'
  | 'undo'
  | 'remove'
  | 'rename'
  | 'cancel'
  | 'help'
  | 'helpManual'
  | 'helpTutorial'
  | 'helpWarnings'
  | 'start'
  | 'previousStep'
  | 'nextStep'

export type AppEvent =
  | { type: 'project'; state: ProjectState }
  | { type: 'progress'; fraction: number; label: string }
  | { type: 'command'; command: Command }
  | { type: 'opened'; reply: Reply<Opened> }
  | { type: 'notice'; message: string }

/** All that the renderer can reach. */
export interface Api {
  call<N extends CallName>(name: N, input: CallInput<N>): Promise<Reply<CallOutput<N>>>
  drop(files: File[]): Promise<Reply<Opened>>
  listen(listener: (event: AppEvent) => void): void
}
