import { defineStore } from 'pinia'
import type { FitSettings } from '../../src-core/calibration/calibration'
import type { Mapping, Purpose } from '../../src-core/importing/mapping'
import { DEFAULT_DECODE, type DecodeSettings } from '../../src-core/decoding/settings'
import { DEFAULT_ESTIMATE, type EstimateSettings } from '../../src-core/estimation/settings'
import type { Item } from '../../src-core/project/items'
import type { FilterChoice } from '../../src-core/traces/study'
import { DEFAULT_SEED } from '../../src-core/values'
import { call } from '../api'
import { useNavigation } from './navigation'
import { useProject } from './project'

export const STEP_NAMES: Record<Purpose, string> = {
  calibration: 'Fit and compare',
  records: 'Decode',
  estimation: 'Estimate'
}

/** The settings for a fit, a decoding or an estimate. Each form has its own, so that none carry over unseen. */
export interface StepSettings {
  fit: { model: string; seed: number; filter: FilterChoice; heraldKeep: number | null }
  decoding: DecodeSettings
  estimation: EstimateSettings
  /** One for all qubits, or one for each. */
  calibrations: number[]
}

/** What some data is for, and how it is read. */
export type Use = { purpose: Purpose } & Pick<Mapping, 'joint' | 'calibrationPoints'>

/** Those that gave this result, or else the defaults. */
export function stepSettings(result?: Item): StepSettings {
  const {
    model,
    seed,
    filter = 'auto',
    heraldKeep
  }: FitSettings = result?.kind === 'calibration'
    ? result.value.settings
    : { model: 'auto', seed: DEFAULT_SEED }
  return {
    fit: { model, seed, filter, heraldKeep: heraldKeep ?? null },
    decoding: { ...(result?.kind === 'decoding' ? result.value.settings : DEFAULT_DECODE) },
    estimation: {
      ...(result?.kind === 'estimation' || result?.kind === 'populations'
        ? result.value.settings
        : DEFAULT_ESTIMATE)
    },
    calibrations: result?.inputs.slice(1) ?? []
  }
}

/** Takes a data set through its next step. */
export const useSteps = defineStore('steps', () => {
  const [project, navigation] = [useProject(), useNavigation()]

  /** The chosen calibrations that still exist; without any, the one in view. Calibration points need none. */
  function calibrationsFor(
    { purpose, joint, calibrationPoints }: Use,
    { calibrations }: StepSettings
  ): number[] {
    if (purpose === 'calibration') return []
    const existing = calibrations.filter((id) => project.entry(id))
    const inView = calibrationPoints ? undefined : navigation.shownIn('calibration')
    return (existing.length > 0 ? existing : inView ? [inView.id] : []).slice(
      0,
      purpose === 'estimation' && !joint ? 1 : undefined
    )
  }

  function canRun(use: Use, settings: StepSettings): boolean {
    return (
      use.purpose === 'calibration' ||
      use.calibrationPoints !== undefined ||
      calibrationsFor(use, settings).length > 0
    )
  }

  function analyse(dataset: number, use: Use, settings: StepSettings, result?: Item): Promise<number> {
    const { fit, decoding, estimation } = settings
    if (use.purpose === 'calibration')
      return call('calibrate', {
        dataset,
        qubit: result?.qubit ?? undefined,
        ...fit,
        heraldKeep: fit.heraldKeep ?? undefined
      })
    const calibrations = calibrationsFor(use, settings)
    // With other calibrations it is another result, and no change of a setting.
    const replaces =
      result?.inputs.slice(1).join() === calibrations.join() ? project.replaceable(result?.id) : undefined
    if (use.purpose === 'estimation') {
      const { flipSign, levels, correlators } = estimation
      const plain = { removePreparationError: false, flipSign: false }
      const own = use.joint
        ? { ...plain, flipSign, correlators }
        : levels
          ? { ...plain, levels }
          : { ...estimation, correlators: undefined }
      return call('estimate', { dataset, calibrations, settings: own, replaces })
    }
    return call('decode', {
      dataset,
      calibrations,
      replaces,
      settings: { ...decoding, flips: decoding.repeated ? decoding.flips : null }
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

  return { calibrationsFor, canRun, siblingsOf, analyse }
})
