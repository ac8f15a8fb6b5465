import { DATASET, type Entry } from '../items'

/** A project's name; without one, that of its only data set. */
export function reportTitle(project: string | null, entries: Pick<Entry, 'kind' | 'name'>[]): string {
  const datasets = entries.filter(({ kind }) => kind === DATASET)
  return (
    project ??
    (datasets.length > 1 ? 'Untitled project' : ((datasets[0] ?? entries[0])?.name ?? 'Untitled project'))
  )
}
