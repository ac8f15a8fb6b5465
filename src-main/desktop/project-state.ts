import type { Entry } from '../../src-core/items'

export interface ProjectState {
  /** Counts up with every change. */
  revision: number
  /** Changes whenever another project takes this one's place. */
  generation: number
  /** Null while it is untitled. */
  name: string | null
  entries: Entry[]
  /** The name of what the next undo brings back. */
  undoes: string | null
  recents: { name: string; folder: string }[]
  /** When each left-over untitled project was last changed. */
  recoverable: string[]
}

/** What some picked files turned out to be. */
export type Opened =
  { kind: 'data'; names: string[] } | { kind: 'item'; id: number } | { kind: 'project'; notice?: string }
