import type { Purpose } from '../../src-core/importing/mapping'
import { InputError } from '../../src-core/errors'
import { KIND_NAMES, type Item, type Kind } from '../../src-core/project/items'
import { calibrationPointsOf } from '../jobs/estimation-steps'
import type { Dataset } from '../jobs/import-steps'
import type { Workspace } from './workspace'

/** The open project's items, as the steps need them. The last data set's shots stay in memory. */
export class Library {
  private last: { generation: number; id: number; payload: Dataset['payload'] } | null = null

  constructor(private readonly workspace: Workspace) {}

  async items<K extends Kind>(ids: number[], kind?: K): Promise<Item<K>[]> {
    const items = ids.length === 0 ? [] : await this.workspace.project.call('items', { ids })
    if (kind && items.some((item) => item.kind !== kind))
      throw new InputError(`Choose a ${KIND_NAMES[kind].toLowerCase()}.`)
    return items as Item<K>[]
  }

  async item<K extends Kind>(id: number, kind?: K): Promise<Item<K>> {
    return (await this.items([id], kind))[0]
  }

  keep({ item, payload }: Dataset): void {
    this.last = { generation: this.workspace.generation, id: item.id, payload }
  }

  async dataset<P extends Purpose>(id: number, purpose: P): Promise<Dataset<P>> {
    const item = await this.item(id, 'dataset')
    if (item.value.purpose !== purpose)
      throw new InputError(`${item.name} was imported for another use. Import it again for this one.`)
    const isKept = this.last?.id === id && this.last.generation === this.workspace.generation
    const dataset = {
      item,
      payload: isKept && this.last ? this.last.payload : await this.workspace.project.call('payload', { id })
    }
    this.keep(dataset)
    return dataset as Dataset<P>
  }

  /** A calibration's shots, or the calibration points of an experiment. */
  async calibrationData(id: number): Promise<Dataset<'calibration'>> {
    const { mapping } = (await this.item(id, 'dataset')).value
    const points = mapping.calibrationPoints && calibrationPointsOf(await this.dataset(id, 'estimation'))
    return points ?? this.dataset(id, 'calibration')
  }
}
