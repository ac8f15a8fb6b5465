import type { ReportProgress } from '../../../src-core/values'

/** What a worker can do. A group loads on first use, so a short job starts quickly. */
const TASK_GROUPS = {
  data: () => import('./data'),
  tables: () => import('./tables'),
  analysis: () => import('./analysis'),
  estimates: () => import('./estimates'),
  survey: () => import('./survey'),
  models: () => import('./models'),
  paper: () => import('./paper'),
  files: () => import('./files'),
  drawing: () => import('./drawing'),
  project: () => import('./project')
}

export type TaskGroup = keyof typeof TASK_GROUPS
type Tasks<G extends TaskGroup> = Awaited<ReturnType<(typeof TASK_GROUPS)[G]>>
export type TaskName<G extends TaskGroup> = keyof Tasks<G> & string
export type TaskInput<G extends TaskGroup, N extends TaskName<G>> = Tasks<G>[N] extends (
  input: infer I,
  report: ReportProgress
) => unknown
  ? I
  : never
export type TaskOutput<G extends TaskGroup, N extends TaskName<G>> = Tasks<G>[N] extends (
  ...input: never[]
) => infer O
  ? Awaited<O>
  : never

export async function perform(
  group: TaskGroup,
  name: string,
  input: unknown,
  report: ReportProgress
): Promise<unknown> {
  const tasks = (await TASK_GROUPS[group]()) as unknown as Record<
    string,
    (input: unknown, report: ReportProgress) => unknown
  >
  return tasks[name](input, report)
}
