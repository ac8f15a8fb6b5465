import { defineStore } from 'pinia'
import { ref } from 'vue'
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

const DEFAULT_FIT = { model: 'auto', seed: DEFAULT_SEED }

/** The settings for the next fit, decoding or estimate. */
export const useSteps = defineStore('steps', () => {
  const [project, navigation] = [useProject(), useNavigation()]
  const fit = ref({ ...DEFAULT_FIT })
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

  function analyse(dataset: number, purpose: Purpose, qubit?: string): Promise<number> {
    if (purpose === 'calibration') return call('calibrate', { dataset, qubit, ...fit.value })
    const chosen = calibrationsFor(purpose)
    if (purpose === 'estimation')
      return call('estimate', { dataset, calibration: chosen[0], settings: estimation.value })
    return call('decode', {
      dataset,
      calibrations: chosen,
      settings: { ...decoding.value, flips: decoding.value.repeated ? decoding.value.flips : null }
    })
  }

  /** One calibration for each qubit of the data set that this one came from, in the qubits' order. */
  function siblingsOf(id: number): number[] {
    const own = project.entry(id)
    const alike = project
      .ofKinds('calibration')
      .filter(({ inputs, qubit }) => qubit !== null && inputs[0] === own?.inputs[0])
    return [...new Map(alike.map((each) => [each.qubit, each.qubit === own?.qubit ? id : each.id])).values()]
  }

  /** Settings must not carry over, unseen, to other data. */
  function reset(): void {
    fit.value = { ...DEFAULT_FIT }
    decoding.value = { ...DEFAULT_DECODE }
    estimation.value = { ...DEFAULT_ESTIMATE }
    calibrations.value = []
  }

  return { fit, decoding, estimation, calibrations, calibrationsFor, siblingsOf, analyse, reset }
})
