import type { Request } from '../../src-core/analyses/analysis'
import type { Calibration } from '../../src-core/calibration/calibration'
import type { Dataset, DatasetSummary } from '../../src-core/importing/summary'
import { CALIBRATION, DATASET, type Item } from '../../src-core/items'
import { analysisOf, settingsOf } from '../../src-core/project/kinds'
import { writeSettings } from '../../src-core/analyses/settings'
import { withDefaults } from '../jobs/run-analysis'
import type { Workspace } from './workspace'

/** The open project's items, as analyses need them. The last data set's shots stay in memory. */
export class Library {
  private last: { generation: number; id: number; payload: Dataset['payload'] } | null = null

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
    this.last = { generation: this.workspace.generation, id: item.id, payload }
  }

  private async dataset(ids: number[]): Promise<Dataset | null> {
    const [item] = await this.ofKind<DatasetSummary>(DATASET, ids)
    if (!item) return null
    const kept = this.last?.id === item.id && this.last.generation === this.workspace.generation && this.last
    const dataset = {
      item,
      payload: kept ? kept.payload : await this.workspace.project.call('payload', { id: item.id })
    }
    this.keep(dataset)
    return dataset
  }

  async inputs(ids: number[]): Promise<Omit<Request<object>, 'settings'>> {
    return { data: await this.dataset(ids), calibrations: await this.calibrations(ids) }
  }

  /** What would give this result again. */
  async requestOf({ kind, inputs, value, qubit }: Item): Promise<Request<object>> {
    const entered = writeSettings(analysisOf(kind).settings, settingsOf(kind, value))
    return { ...(await this.inputs(inputs)), settings: withDefaults(kind, entered), only: qubit }
  }
}
