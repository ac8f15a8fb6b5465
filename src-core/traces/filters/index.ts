import type { FilterKind, FilterName, Reducer, TraceFilter } from '../filter'
import { boxcar } from './boxcar'
import { matched } from './matched'
import { optimal } from './optimal'
import { peak } from './peak'

/** A new filter is one more file, and an entry here. */
export const FILTERS: Record<FilterName, FilterKind<TraceFilter>> = { boxcar, matched, peak, optimal }

export function reducerOf(filter: TraceFilter): Reducer {
  return FILTERS[filter.name].reducer(filter)
}
