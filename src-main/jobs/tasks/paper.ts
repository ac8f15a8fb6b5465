import type { PresetName } from '../../../src-core/paper/preset-names'
import { presetSheet } from '../../../src-core/paper/presets'
import type { Sheet } from '../../../src-core/presentation/sheet'

export { publishedAgainstComputed as values } from '../../../src-core/paper/published'

export function preset({ name, seed }: { name: PresetName; seed: number }): Sheet {
  return presetSheet(name, seed)
}
