import type { InputError } from '../../errors'
import type { Symptom } from '../error-model'
import { CIRCUIT_LIMITS } from '../limits'
import { addShift, errorAt, shifted } from '../stim-text'
import { PADDING, type Circuit, type MeasureStep } from './circuit'

/** What a circuit's lines say of its measurements, detectors and observables. */
export class Declarations {
  readonly measurements: MeasureStep[] = []
  readonly memberships: Symptom[] = []
  readonly coordinates: number[][] = []
  readonly detectorLines: number[] = []
  readonly observableLines: number[] = []
  private readonly fileName: string

  constructor({ steps, fileName }: Circuit) {
    this.fileName = fileName
    const { memberships } = this
    const offset: number[] = []
    for (const step of steps) {
      if (step.kind === 'shift') addShift(offset, step.coordinates)
      else if (step.kind === 'measure') {
        this.measurements.push(step)
        memberships.push({ detectors: [], observables: 0 })
      } else if (step.kind === 'observable') {
        this.observableLines[step.index] = step.line
        for (const lookback of step.lookbacks) memberships.at(-lookback)!.observables ^= 1 << step.index
      } else if (step.kind === 'detector') {
        const detector = this.detectorLines.push(step.line) - 1
        this.coordinates.push(shifted(step.coordinates, offset))
        for (const lookback of step.lookbacks) {
          const { detectors } = memberships.at(-lookback)!
          if (detectors.at(-1) === detector) detectors.pop()
          else if (detectors.push(detector) > CIRCUIT_LIMITS.detectorsOfError)
            throw this.tooManyDetectors(detector)
        }
      }
    }
  }

  tooManyDetectors(detector: number): InputError {
    return errorAt(
      { fileName: this.fileName, line: this.detectorLines[detector] },
      `one error flips this detector and at least ${CIRCUIT_LIMITS.detectorsOfError} others, which passes the limit. Let each detector compare a measurement with the one before it.`
    )
  }

  /**
   * A round starts when some qubit is measured more often than any before it, so rounds need no coordinates.
   * A detector belongs to the round of its last measurement. The qubits that only the last round measures are the data.
   */
  rounds(): { rounds: number; roundOf: number[] } {
    const counts = new Map<string, number>()
    let rounds = 0
    const roundOfMeasurement = this.measurements.map(({ site, label }) => {
      if (label !== PADDING) counts.set(site, (counts.get(site) ?? 0) + 1)
      rounds = Math.max(rounds, counts.get(site) ?? 0)
      return Math.max(0, rounds - 1)
    })
    const roundOf = this.detectorLines.map(() => 0)
    roundOfMeasurement.forEach((round, index) => {
      const isData = round > 0 && round === rounds - 1 && counts.get(this.measurements[index].site) === 1
      for (const detector of this.memberships[index].detectors)
        roundOf[detector] = Math.max(roundOf[detector], isData ? rounds : round)
    })
    return { rounds, roundOf }
  }
}
