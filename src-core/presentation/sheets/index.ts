import type { Item } from '../../project/items'
import type { Sheet } from '../sheet'
import { calibrationSheet } from './calibration'
import { comparisonSheet } from './comparison'
import { crosstalkSheet } from './crosstalk'
import { datasetSheet } from './dataset'
import { decodingSheet } from './decoding'
import { estimationSheet } from './estimation'
import { modelSheet } from './model'
import { populationsSheet } from './populations'
import { sideBySideSheet } from './side-by-side'
import { tuningSheet } from './tuning'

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
    case 'tuning':
      return tuningSheet(item)
    case 'crosstalk':
      return crosstalkSheet(item.value)
    case 'sideBySide':
      return sideBySideSheet(item.value)
    case 'populations':
      return populationsSheet(item.value)
  }
}
