import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import { DEFAULT_COMPARE, type CompareSettings } from '../../src-core/comparison/comparison'
import type { PresetName } from '../../src-core/paper/preset-names'
import type { Sheet } from '../../src-core/presentation/sheet'
import type { Item, ModelRun } from '../../src-core/project/items'
import type { IdealReadout } from '../../src-core/readout/ideal'
import type { CallInput } from '../../src-main/desktop/api'
import { call, latestOnly } from '../api'
import { useActivity } from './activity'
import { useNavigation } from './navigation'
import { useProject } from './project'

/** The sliders of the Models view, and the curves that follow them. */
export const useModels = defineStore('models', () => {
  const [activity, navigation, project] = [useActivity(), useNavigation(), useProject()]
  const ideal = ref<IdealReadout>({ kind: 'gaussian', snr: 2, pulseRatio: 4, fractionalBins: false })
  const settings = ref<CompareSettings>({ ...DEFAULT_COMPARE })
  const overlay = ref<number | null>(null)
  const trials = ref(1e6)
  const live = shallowRef<ModelRun | null>(null)
  const preset = shallowRef<{ name: PresetName; sheet: Sheet } | null>(null)

  function request(): CallInput<'study'> {
    return {
      ideal: ideal.value,
      settings: settings.value,
      overlay: project.entry(overlay.value ?? undefined)?.id ?? null,
      trials: null
    }
  }

  const study = latestOnly(
    async () => void (await activity.attempt(async () => (live.value = await call('study', request()))))
  )

  /** A control has moved: leave any saved run or preset, and follow it. */
  function follow(): Promise<void> {
    preset.value = null
    delete navigation.chosen.models
    // Only the command can fix the bins, and no control would show that they still are.
    if (ideal.value.binning) ideal.value = { ...ideal.value, binning: undefined }
    return study()
  }

  /** Puts the controls where a saved run had them. */
  function adopt({ value, inputs }: Item<'model'>): void {
    ideal.value = { ...value.ideal }
    settings.value = { ...value.comparison.settings }
    overlay.value = inputs[0] ?? null
    live.value = value
    preset.value = null
  }

  async function showPreset(name: PresetName): Promise<void> {
    await activity.run('Computing the figure', async () => {
      preset.value = { name, sheet: await call('preset', { name }) }
      delete navigation.chosen.models
    })
  }

  function save(simulate: boolean): Promise<void> {
    return navigation.runAndShow(simulate ? 'Simulating' : 'Saving', () =>
      call('runModel', { ...request(), trials: simulate ? trials.value : null })
    )
  }

  watch(
    () => project.state.generation,
    () => (overlay.value = live.value = null)
  )

  return { ideal, settings, overlay, trials, live, preset, study, follow, adopt, showPreset, save }
})
