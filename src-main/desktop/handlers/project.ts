import { basename } from 'node:path'
import { InputError } from '../../../src-core/errors'
import type { Sheet } from '../../../src-core/presentation/sheet'
import type { Item } from '../../../src-core/items'
import type { Opened } from '../project-state'
import type { CallInput } from '../calls'
import type { Context } from './context'

function listed(paths: string[], index: number): string {
  if (!paths[index]) throw new InputError('That project is no longer in the list.')
  return paths[index]
}

export class ProjectHandlers {
  constructor(private readonly context: Context) {}

  open(path: string): Promise<Opened> {
    const { jobs, workspace } = this.context
    const notice = `${basename(path)} is read-only, so you are working on an untitled copy. Use Save As to keep your changes.`
    return jobs.run(async () => ({ kind: 'project', ...((await workspace.open(path)) && { notice }) }))
  }

  readonly calls = {
    newProject: (): Promise<void> => this.context.jobs.run(() => this.context.workspace.startAfresh()),
    openProject: async (): Promise<Opened> => this.open((await this.context.dialogs.open('project'))[0]),
    openRecent: ({ index }: CallInput<'openRecent'>): Promise<Opened> =>
      this.open(listed(this.context.preferences.values.recents, index)),
    recover: ({ index }: CallInput<'recover'>): Promise<Opened> =>
      this.open(listed(this.context.workspace.recoverable(), index)),

    discard: async ({ index }: CallInput<'discard'>): Promise<void> => {
      const { workspace, dialogs } = this.context
      const path = listed(workspace.recoverable(), index)
      await dialogs.confirm('Discard this untitled project? This cannot be undone.', 'Discard')
      await workspace.discard(path)
    },

    saveAs: async (): Promise<void> => {
      const { workspace, dialogs, jobs, notify } = this.context
      const path = await dialogs.save(workspace.name ?? workspace.contents.entries[0]?.name ?? 'project', [
        'softshot'
      ])
      await jobs.run(() => workspace.saveAs(path))
      notify(`Saved as ${basename(path)}. Every further step is saved to it as it completes.`)
    },

    item: ({ id }: CallInput<'item'>): Promise<Item> => this.context.library.item(id),
    sheet: (input: CallInput<'sheet'>): Promise<Sheet> => this.context.workspace.project.call('sheet', input),
    describe: (input: CallInput<'describe'>): Promise<void> =>
      this.change(this.context.workspace.project.call('describe', input)),
    remove: (input: CallInput<'remove'>): Promise<void> =>
      this.change(this.context.workspace.project.call('remove', input)),
    undoRemove: (): Promise<void> => this.change(this.context.workspace.project.call('undoRemove', {}))
  }

  private async change(done: Promise<void>): Promise<void> {
    await done
    await this.context.workspace.refresh()
  }
}
