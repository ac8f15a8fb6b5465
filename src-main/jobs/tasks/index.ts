import type { ReportProgress } from '../../../src-core/values'

type Task = (input: unknown, report: ReportProgress) => unknown

/** What a thread can do besides the tasks of analyses. A group loads on first use, so a short job starts quickly. */
const GROUPS: Record<string, (() => Promise<object>) | undefined> = {
  data: () => import('./data'),
  tables: () => import('./tables'),
  files: () => import('./files'),
  drawing: () => import('./drawing'),
  project: () => import('./project')
}

export async function perform(
  group: string,
  name: string,
  input: unknown,
  report: ReportProgress
): Promise<unknown> {
  const load = GROUPS[group] ?? (await import('../../../src-core/analyses')).ANALYSES[group].tasks
  return ((await load?.()) as Record<string, Task>)[name](input, report)
}
