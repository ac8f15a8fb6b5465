import { ipcMain, type IpcMainInvokeEvent, type WebContents } from 'electron'
import { messageOf } from '../../src-core/errors'
import { CHANNELS, type Reply } from './api'
import type { Opened, ProjectState } from './project-state'
import { CALLS, droppedPaths, type CallName, type Handlers } from './calls'
import { Cancelled } from './job-runner'
import { APP_ORIGIN } from './security'

export async function replyOf<T>(run: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { value: await run() }
  } catch (error) {
    return error instanceof Cancelled ? { cancelled: true } : { error: messageOf(error) }
  }
}

/** The one gate: it checks who is asking, and then what. */
export function serve(
  window: WebContents,
  handlers: Handlers,
  openDropped: (paths: string[]) => Promise<Opened>,
  stateNow: () => ProjectState
): void {
  const handle = (channel: string, run: (...input: unknown[]) => unknown): void =>
    ipcMain.handle(
      channel,
      async ({ senderFrame }: IpcMainInvokeEvent, ...input): Promise<Reply<unknown>> => {
        if (senderFrame !== window.mainFrame || !senderFrame.url.startsWith(`${APP_ORIGIN}/`))
          return { error: 'Refused: the request is not from the Softshot window.' }
        const before = stateNow()
        const reply = await replyOf(() => run(...input))
        return stateNow() === before ? reply : { ...reply, state: stateNow() }
      }
    )
  handle(CHANNELS.call, (name, input) => {
    if (typeof name !== 'string' || !Object.hasOwn(CALLS, name))
      throw new Error('Refused: there is no such request.')
    const parsed = CALLS[name as CallName].safeParse(input)
    if (!parsed.success)
      throw new Error(`Refused: "${parsed.error.issues[0].path.join('.') || name}" is missing or invalid.`)
    return (handlers[name as CallName] as (input: unknown) => unknown)(parsed.data)
  })
  handle(CHANNELS.drop, (paths) => {
    const parsed = droppedPaths.safeParse(paths)
    if (!parsed.success)
      throw new Error('Only files on this computer can be dropped. Save it to a file first.')
    return openDropped(parsed.data)
  })
}
