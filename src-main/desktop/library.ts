import type { Request } from '../../src-core/analyses/analysis'
import { writeSettings } from '../../src-core/analyses/settings'
import type { Calibration } from '../../src-core/calibration/calibration'
import type { Dataset, DatasetSummary, Viewed } from '../../src-core/importing/summary'
import { CALIBRATION, DATASET, type Item } from '../../src-core/items'
import { analysisOf, settingsOf } from '../../src-core/project/kinds'
import type { View } from '../../src-core/shots/payload'
import type { Files } from '../jobs/import-steps'
import { withDefaults } from '../jobs/run-analysis'
import type { Workspace } from './workspace'

/** The open project's items, as analyses need them. The last view of a data set's shots stays in memory. */
export class Library {
  private last: { generation: number; id: number; viewed: Viewed } | null = null

  constructor(private readonly workspace: Workspace) {}

  async items(ids: number[]): Promise<Item[]> {
    return ids.length === 0 ? [] : this.workspace.project.call('items', { ids })
  }

  async item(id: number): Promise<Item> {
    return (await this.items([id]))[0]
  }

  private async ofKind<Value>(kind: string, ids: number[]): Promise<Item<Value>[]> {
    const kinds = new Map(this.workspace.contents.entries.map((entry) => [entry.id, entry.kind]))
    // An item that is gone is asked for all the same, so that the project says so.
    return (await this.items(ids.filter((id) => (kinds.get(id) ?? kind) === kind))) as Item<Value>[]
  }

  /** Those among these items. */
  calibrations(ids: number[]): Promise<Item<Calibration>[]> {
    return this.ofKind(CALIBRATION, ids)
  }

  keep({ item, payload }: Dataset): void {
    this.last = {
      generation: this.workspace.generation,
      id: item.id,
      viewed: { summary: item.value, payload }
    }
  }

  /** A data set's files as they were read, for a preview or a new data set. Null where the project kept no arrays. */
  async files(id: number): Promise<Files | null> {
    const [{ value }] = await this.ofKind<DatasetSummary>(DATASET, [id])
    const sources = value.isFixed ? null : await this.workspace.project.call('sources', { id })
    return sources && { sources, provenance: value.sources }
  }

  private async dataset(item: Item<DatasetSummary>, view: View): Promise<Dataset> {
    const { last, workspace } = this
    const isKept =
      last?.id === item.id && last.generation === workspace.generation && last.viewed.summary.view === view
    const { summary, payload } = isKept
      ? last.viewed
      : await workspace.project.call('view', { id: item.id, view })
    const dataset = { item: { ...item, value: summary }, payload }
    this.keep(dataset)
    return dataset
  }

  /** Those among these items, with the data in the view that this kind of analysis takes. */
  async inputs(ids: number[], kind: string): Promise<Omit<Request<object>, 'settings'>> {
    const { view, isSeries } = analysisOf(kind).data ?? {}
    const calibrations = await this.calibrations(ids)
    const runs: Dataset[] = []
    if (view)
      for (const item of await this.ofKind<DatasetSummary>(DATASET, ids))
        runs.push(await this.dataset(item, view))
    // A series also gets the shots that its calibrations were fitted to.
    const origins = new Set(calibrations.flatMap(({ inputs }) => inputs.slice(0, 1)))
    if (view && isSeries)
      for (const item of await this.ofKind<DatasetSummary>(DATASET, [...origins]))
        if (!ids.includes(item.id) && item.value.view === view) runs.push(await this.dataset(item, view))
    return { data: runs[0] ?? null, runs, calibrations }
  }

  /** What would give this result again. */
  async requestOf({ kind, inputs, value, qubit }: Item): Promise<Request<object>> {
    const entered = writeSettings(analysisOf(kind).settings, settingsOf(kind, value))
    return { ...(await this.inputs(inputs, kind)), settings: withDefaults(kind, entered), only: qubit }
  }
}
