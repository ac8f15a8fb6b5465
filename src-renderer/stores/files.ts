import { defineStore } from 'pinia'
import { ref } from 'vue'
import { reusable } from '../../src-core/importing/reuse'
import type { DatasetSummary } from '../../src-core/importing/summary'
import type { Item } from '../../src-core/items'
import { EXAMPLES } from '../../src-core/project/examples'
import type { CallInput } from '../../src-main/desktop/api'
import type { Opened } from '../../src-main/desktop/project-state'
import { call, unwrap } from '../api'
import { useActivity } from './activity'
import { useDraft, type Opening } from './draft'
import { useNavigation } from './navigation'

/** Every way that files come in and projects go out. */
export const useFiles = defineStore('files', () => {
  const [activity, navigation, draft] = [useActivity(), useNavigation(), useDraft()]
  const isDragging = ref(false)

  async function show(opened: Opened, opening: Opening): Promise<void> {
    if (opened.kind === 'data') return draft.begin(opened.names, opening)
    if (opened.kind === 'item') return navigation.show(opened.id)
    await draft.abandon()
    navigation.showLatest()
    activity.inform(opened.notice ?? '')
  }

  async function receive(open: () => Promise<Opened>, opening: Opening = {}): Promise<void> {
    await activity.run('Opening', async () => show(await open(), opening))
  }

  async function openExample(name: string): Promise<void> {
    await activity.run('Opening the example', async () => {
      const { opened, calibration } = await call('example', { name })
      await show(opened, { ...EXAMPLES[name], calibration })
    })
  }

  /** Opens a data set's stored arrays with the roles that it has. */
  async function changeRoles({ id, value }: Item<DatasetSummary>): Promise<void> {
    await receive(() => call('reopen', { id }), { dataset: id, choices: reusable(value.mapping) })
  }

  return {
    changeRoles,
    isDragging,
    receive,
    openExample,
    choose: (opening: Opening = {}) =>
      receive(() => call('chooseFiles', { append: opening.append ?? false }), opening),
    drop: (files: File[]) => receive(async () => unwrap(await window.softshot.drop(files))),
    paste: (text: string) => receive(() => call('paste', { text })),
    newProject: () => receive(() => call('newProject').then(() => ({ kind: 'project' }))),
    openProject: () => receive(() => call('openProject')),
    saveAs: () => activity.run('Saving', () => call('saveAs')),
    exportReport: (format: 'html' | 'pdf', chosen: Partial<CallInput<'exportReport'>> = {}) =>
      activity.run('Writing the report', () =>
        call('exportReport', { ...chosen, format, focus: navigation.current?.id ?? null })
      )
  }
})
