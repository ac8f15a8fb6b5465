import type { Item } from '../../project/items'
import type { Sheet } from '../sheet'
import { calibrationSheet } from './calibration'
import { comparisonSheet } from './comparison'
import { datasetSheet } from './dataset'
import { decodingSheet } from './decoding'
import { estimationSheet } from './estimation'
import { modelSheet } from './model'

export function sheetOf(item: Item): Sheet {
  switch (item.kind) {
    case 'dataset':
      return datasetSheet(item.value)
    case 'calibration':
      return calibrationSheet(item.value)
    case 'comparison':
      return comparisonSheet(item.value)
    case 'decoding':
      return decodingSheet(item.value)
    case 'estimation':
      return estimationSheet(item.value)
    case 'model':
      return modelSheet(item.value)
  }
}
