import { defineStore } from 'pinia'
import { ref, watch } from 'vue'
import type { Purpose } from '../../src-core/data/mapping'
import { DEFAULT_DECODE } from '../../src-core/decoding/settings'
import { DEFAULT_ESTIMATE } from '../../src-core/estimation/settings'
import { DEFAULT_SEED } from '../../src-core/values'
import { call } from '../api'
import { useNavigation } from './navigation'
import { useProject } from './project'

export const STEP_NAMES: Record<Purpose, string> = {
  calibration: 'Fit and compare',
  records: 'Decode',
  estimation: 'Estimate'
}

/** The settings for the next fit, decoding or estimate. */
export const useSteps = defineStore('steps', () => {
  const [project, navigation] = [useProject(), useNavigation()]
  const fit = ref({ model: 'auto', seed: DEFAULT_SEED })
  const decoding = ref({ ...DEFAULT_DECODE })
  const estimation = ref({ ...DEFAULT_ESTIMATE })
  /** One for all qubits, or one for each. */
  const calibrations = ref<number[]>([])

  /** The chosen calibrations that still exist; without any, the one in view. */
  function calibrationsFor(purpose: Purpose): number[] {
    const existing = calibrations.value.filter((id) => project.entry(id))
    const inView = navigation.shownIn('calibration')
    return (existing.length > 0 ? existing : inView ? [inView.id] : []).slice(
      0,
      purpose === 'estimation' ? 1 : undefined
    )
  }

  function analyse(dataset: number, purpose: Purpose): Promise<number> {
    if (purpose === 'calibration') return call('calibrate', { dataset, ...fit.value })
    const chosen = calibrationsFor(purpose)
    if (purpose === 'estimation')
      return call('estimate', { dataset, calibration: chosen[0], settings: estimation.value })
    return call('decode', {
      dataset,
      calibrations: chosen,
      settings: { ...decoding.value, flips: decoding.value.repeated ? decoding.value.flips : null }
    })
  }

  watch(
    () => project.state.generation,
    () => (calibrations.value = [])
  )

  return { fit, decoding, estimation, calibrations, calibrationsFor, analyse }
})
