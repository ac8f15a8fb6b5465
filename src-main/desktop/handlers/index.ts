import type { Opened, ProjectState } from '../project-state'
import { AnalysisHandlers } from './analysis'
import type { Context } from './context'
import { ExportHandlers } from './exporting'
import { ImportHandlers } from './importing'
import { ProjectHandlers } from './project'

export type AllHandlers = (ProjectHandlers['calls'] &
  ImportHandlers['calls'] &
  AnalysisHandlers['calls'] &
  ExportHandlers['calls']) & { ready(): ProjectState }

export function createHandlers(
  context: Context,
  onReady: () => void
): { handlers: AllHandlers; open(paths: string[]): Promise<Opened> } {
  const project = new ProjectHandlers(context)
  const importing = new ImportHandlers(context, (path) => project.open(path))
  const ready = (): ProjectState => {
    onReady()
    return context.workspace.state
  }
  return {
    handlers: {
      ...project.calls,
      ...importing.calls,
      ...new AnalysisHandlers(context).calls,
      ...new ExportHandlers(context).calls,
      ready
    },
    open: (paths) => importing.open(paths)
  }
}
