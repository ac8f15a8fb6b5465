import { ref, shallowRef } from 'vue'
import type { Api, CallInput, CallName, CallOutput, Reply } from '../src-main/desktop/api'
import type { ProjectState } from '../src-main/desktop/project-state'

declare global {
  interface Window {
    softshot: Api
  }
}

export class Cancelled extends Error {}

/** Warnings stored by the first release name command-line options in brackets, which mean nothing in the window. */
export function withoutOptions(message: string): string {
  return message.replace(/\s*\((?:[^()]* )?--[a-z][^()]*\)/g, '')
}

export const projectState = shallowRef<ProjectState>({
  revision: 0,
  generation: 0,
  name: null,
  entries: [],
  undoes: null,
  recents: [],
  recoverable: []
})

export function acceptState(state: ProjectState | undefined): void {
  if (state && state.revision > projectState.value.revision) projectState.value = state
}

export function unwrap<T>(reply: Reply<T>): T {
  acceptState(reply.state)
  if ('cancelled' in reply) throw new Cancelled()
  if ('error' in reply) throw new Error(reply.error)
  return reply.value
}

/** Vue's reactive proxies cannot cross to the main process. */
function plain<T>(value: T): T {
  if (Array.isArray(value)) return value.map(plain) as T
  if (typeof value !== 'object' || value === null) return value
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, each]) => (each === undefined ? [] : [[key, plain(each)]]))
  ) as T
}

/** How many calls the main process has yet to answer. */
export const pendingCalls = ref(0)

export async function call<N extends CallName>(
  name: N,
  ...[input]: CallInput<N> extends undefined ? [] : [CallInput<N>]
): Promise<CallOutput<N>> {
  pendingCalls.value++
  try {
    return unwrap(await window.softshot.call(name, plain(input as CallInput<N>)))
  } finally {
    pendingCalls.value--
  }
}

/** Runs `work` at once, and once more afterwards if it was asked for again meanwhile. So results never queue up behind the hand. */
export function latestOnly(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | null = null
  let isStale = false
  const drain = async (): Promise<void> => {
    while (isStale) {
      isStale = false
      await work()
    }
  }
  return () => {
    isStale = true
    return (running ??= drain().finally(() => (running = null)))
  }
}
