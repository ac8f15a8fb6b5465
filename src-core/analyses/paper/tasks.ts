import type { Sheet } from '../../presentation/sheet'
import type { PresetName } from './preset-names'
import { presetSheet } from './presets'

export { publishedAgainstComputed as values } from './published'

export function preset({ name, seed }: { name: PresetName; seed: number }): Sheet {
  return presetSheet(name, seed)
}
