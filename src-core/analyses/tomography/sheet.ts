import { hasWarning } from '../../calibration/calibration'
import { withDoubts } from '../../doubts'
import { formatBounded, formatCount, formatFixed } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { DECODER_NAMES, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, fact, present, type Sheet, type Table } from '../../presentation/sheet'
import { DECODERS, type Decoder, type Interval } from '../../values'
import { heraldedFact } from '../estimate/meaning'
import { tomographyFigures } from './figures'
import type { Tomography } from './result'

const MERITS = { fidelity: 'Fidelity', purity: 'Purity', concurrence: 'Concurrence' }

/** The figure that the result is quoted by. */
export function leadingMerit({ soft }: Tomography): { name: 'fidelity' | 'purity'; interval: Interval } {
  return { name: soft.fidelity ? 'fidelity' : 'purity', interval: soft.fidelity ?? soft.purity }
}

function headlineOf(result: Tomography): string {
  const { name, interval } = leadingMerit(result)
  const { settings, preparationRemoved } = result
  const subject = name === 'fidelity' ? `The fidelity with ${settings.target}` : "The state's purity"
  const removed = hasWarning(result, 'relative-to-calibration') ? (preparationRemoved?.[name] ?? null) : null
  return present([
    `${subject} is ${formatBounded(interval)}${removed === null ? '' : ` relative to the calibration's prepared states, and about ${formatFixed(removed, 3)} without their preparation error`}.`,
    name === 'purity' && 'Name a target state to get a fidelity.',
    hasWarning(result, 'tomography-misfit')
      ? 'No physical state explains these shots, so that cannot be trusted.'
      : hasWarning(result, 'calibration-mismatch') && 'With this calibration, that cannot be trusted.'
  ]).join(' ')
}

function byDecoder(title: string, rows: [string, (decoder: Decoder) => Interval | null][]): Table {
  return {
    title,
    columns: [
      { label: 'Quantity', isText: true },
      ...DECODERS.map((decoder) => ({ label: DECODER_NAMES[decoder] }))
    ],
    rows: rows.flatMap(([label, of]) => {
      const cells = present(DECODERS.map(of)).map(formatBounded)
      return cells.length > 0 ? [[label, ...cells]] : []
    }),
    note: `${INTERVAL_NOTE} They include the calibration's uncertainty, but no crosstalk between readouts.`
  }
}

function basesTable({ bases }: Tomography): Table {
  return {
    title: 'Bases',
    columns: [{ label: 'In the data', isText: true }, { label: 'Basis', isText: true }, { label: 'Shots' }],
    rows: bases.map(({ label, basis, shots }) => [label, basis.replaceAll('-', '−'), formatCount(shots)]),
    note: 'The outcome 0 is the eigenvalue +1, or −1 after a minus sign.'
  }
}

export function tomographySheet(result: Tomography): Sheet {
  const { qubits, calibrations, bases, warnings, soft } = result
  const merits = byDecoder(
    'The state',
    (Object.keys(MERITS) as (keyof typeof MERITS)[]).map((key) => [
      MERITS[key],
      (decoder) => result[decoder][key]
    ])
  )
  const expectations = byDecoder(
    'Pauli expectations',
    soft.expectations.map(({ pauli }, i) => [`⟨${pauli}⟩`, (decoder) => result[decoder].expectations[i]])
  )
  return {
    headline: withDoubts(headlineOf(result), warnings),
    warnings,
    facts: present([
      ...qubits.map((qubit, i) =>
        fact(
          `Qubit ${i + 1}`,
          present([qubit && `"${qubit}"`, calibrations && `by ${calibrations[i].name}`]).join(', '),
          'In a state such as 01 and a basis such as XY, the first qubit is on the left.'
        )
      ),
      fact(
        'Shots',
        `${formatCount(sum(bases.map(({ shots }) => shots)))} in ${new Set(bases.map(({ basis }) => basis)).size} bases`,
        'The outcome 0 is the eigenvalue +1.'
      ),
      heraldedFact(result),
      fact(
        'Relative to',
        "the calibration's prepared states",
        'Their preparation error passes for readout error, so the state seems purer by as much.'
      ),
      fact(
        'Assumes',
        `exact rotations${qubits.length > 1 ? ' and independent readouts' : ''}`,
        'Errors of the rotations into each basis count as errors of the state.'
      )
    ]),
    figures: tomographyFigures(result),
    tables: [merits],
    details: [
      ...details('The Pauli expectations', { tables: [expectations] }),
      ...details('How the bases were read', { tables: [basesTable(result)] }, ['tomography-misfit'])
    ]
  }
}
