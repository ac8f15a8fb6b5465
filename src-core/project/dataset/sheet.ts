import type { Presentation } from '../../analyses/analysis'
import { ROLES, type ColumnGroup, type Mapping } from '../../importing/mapping'
import type { Label } from '../../importing/parts'
import { positionsText } from '../../importing/positions'
import type { Picture } from '../../importing/sketches'
import type { DatasetSummary } from '../../importing/summary'
import type { SweepCurve } from '../../importing/sweep-curve'
import type { MeanTraces } from '../../importing/traces/means'
import { formatCount, plural } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { curve, steps, withUnit, type Figure } from '../../presentation/figure'
import { HELP, LABEL_NAMES } from '../../presentation/glossary'
import { fact, present, type Fact, type Sheet } from '../../presentation/sheet'
import { formatDuration, unitFor } from '../../shots/durations'

const ROLE_SIGNS = { minus: '−', plus: '+', third: 'third' }

function listGroups(groups: ColumnGroup[]): string {
  const shown = groups
    .slice(0, 4)
    .map((group) => group.join(', '))
    .join('; ')
  return groups.length > 4 ? `${shown}; …` : shown
}

function describeLabels({
  labels,
  stateColumn,
  stateValues,
  stateColumns,
  qubitValues,
  fileStates,
  plusPeak
}: Mapping): string {
  const byRole = (describe: (role: (typeof ROLES)[number]) => string): string =>
    ROLES.flatMap((role) => (describe(role) ? [`${ROLE_SIGNS[role]} is ${describe(role)}`] : [])).join('; ')
  if (qubitValues)
    return `${stateColumn}: ${qubitValues.map((own, i) => `qubit ${i + 1}: ${byRole((role) => own[role].join(', '))}`).join('. ')}`
  if (labels === 'column') return `${stateColumn}: ${byRole((role) => stateValues[role].join(', '))}`
  if (labels === 'columns') return byRole((role) => listGroups(stateColumns[role]))
  if (labels === 'files')
    return `by file: ${fileStates.map((role) => (role ? ROLE_SIGNS[role] : 'unused')).join(', ')}`
  return plusPeak ? `none; + is the ${plusPeak} peak` : 'none'
}

export function mappingFacts(mapping: Mapping): Fact[] {
  const { arrays, content, bins, signal, period, block, qubit, record, by, where } = mapping
  const { runs, timeAxis, interleaved, polar, ignore, unwrap, herald, calibrationPoints } = mapping
  const { secondBy, sequence, basis, readout } = mapping
  return present([
    arrays.length > 0 &&
      fact('Arrays', listGroups(arrays.map((name) => [name])), 'The arrays that are read from the file.'),
    fact(
      'Content',
      content === 'shots' ? 'shots' : `histogram, by bin ${bins}`,
      'Single shots, or counts in bins.'
    ),
    signal.length > 0 && fact('Signal', listGroups(signal), 'The columns that hold the readout.'),
    fact('State labels', describeLabels(mapping), HELP.states),
    period !== null &&
      fact(
        'Period',
        `${period} rows${block ? `, in blocks of ${block}` : ''}`,
        'The rows repeat a pattern of this length.'
      ),
    runs !== undefined && fact('Runs', String(runs), 'The rows come in this many consecutive runs.'),
    timeAxis !== undefined &&
      fact('Time axis', String(timeAxis), 'The data is traces, with time along this axis.'),
    interleaved && fact('Samples', 'I and Q in turn', 'I and Q are interleaved along the time axis.'),
    polar &&
      fact('Phase unit', polar, 'The signal is a magnitude and a phase, which are turned into I and Q.'),
    mapping.magnitude && fact('Read as', 'magnitude', 'The signal is √(I² + Q²), without the phase.'),
    ignore && fact('Ignored value', ignore.join(', '), 'Shots with exactly this value are left out.'),
    unwrap !== undefined &&
      fact('Unwrapped by', String(unwrap), 'The period with which the signal wraps around.'),
    herald &&
      fact(
        'Herald',
        listGroups(herald),
        'A readout before the preparation. Shots are kept if it says ground.'
      ),
    calibrationPoints &&
      fact(
        'Calibration points',
        positionsText(calibrationPoints),
        'The positions, from 0, of the points prepared in 0, 1 and 2, or in the joint states 00, 01, 10 and 11.'
      ),
    qubit !== null && fact('Qubit', qubit, 'What tells the qubits apart.'),
    record !== null && fact('Record', record, 'What tells the records apart.'),
    by !== null && fact('Sweep', by, 'The shots are grouped by this column.'),
    secondBy !== undefined && fact('Second sweep', secondBy, 'The shots are also grouped by this column.'),
    sequence !== undefined && fact('Sequence', sequence, 'What tells the random sequences apart.'),
    basis && fact('Basis', basis.join(', '), 'What says in which basis a shot was measured.'),
    readout !== undefined && fact('Readout', readout, 'What gives the place in a record.'),
    where.length > 0 && fact('Rows kept', where.join(' and '), 'Only rows that meet this are used.')
  ])
}

export function describeDataset(summary: DatasetSummary): string {
  const { view, counts, parts, mapping, qubits } = summary
  const along = summary.axes.filter(({ role }) => role === 'sweep' || role === 'readout')
  const by = along.length > 0 ? `, by ${along.map(({ name }) => name).join(' and ')}` : ''
  const total = sum(Object.values(counts))
  const noun = mapping.timeAxis === undefined ? 'shot' : 'trace'
  const split =
    counts.minus || counts.plus
      ? ` (${formatCount(counts.minus ?? 0)} prepared in −, ${formatCount(counts.plus ?? 0)} in +${counts.third ? `, ${formatCount(counts.third)} in a third state` : ''})`
      : ''
  if (view === 'records') return `${plural(total, 'record')} of ${plural(parts, 'outcome')}${split}.`
  if (view === 'estimation')
    return `${plural(total, noun)}${qubits ? ` of ${mapping.joint ? '' : 'each of '}${plural(qubits.length, 'qubit')}` : ''}${parts > 1 ? ` in ${plural(parts, 'group')}` : ''}${mapping.calibrationPoints ? ', beside the calibration points' : ''}.`
  return `${plural(total, split ? noun : `unlabelled ${noun}`)}${parts > 1 ? (by ? ` in ${plural(parts, 'set')}${by}` : ` of ${plural(parts, 'qubit')}`) : ''}${split}.`
}

function hueOf(label: Label): Figure['series'][0]['hue'] {
  return label === 'unlabelled' ? 'neutral' : label
}

function whose({ sketched }: Picture): string {
  return sketched === null ? '' : /^[^,]* = /.test(sketched) ? ` at ${sketched}` : ` of qubit ${sketched}`
}

function meanTraceFigure(picture: Picture, { positions, sampleTime, means }: MeanTraces): Figure {
  const { unit, seconds } = unitFor((sampleTime ?? 1) * positions[positions.length - 1])
  const x = positions.map((position) => (sampleTime ? (position * sampleTime) / seconds : position))
  return {
    id: 'imported-traces',
    title: 'Mean traces',
    caption: `The mean of the traces${picture.view === 'records' ? ' of the first outcome' : whose(picture)}, as imported.`,
    x: { label: sampleTime ? withUnit('Time', unit) : 'Sample' },
    y: { label: withUnit('Mean signal', picture.signal.unit) },
    series: means.flatMap(({ label, channels }) =>
      channels.map((y, channel) => ({
        label: channels.length === 2 ? `${LABEL_NAMES[label]}, ${'IQ'[channel]}` : LABEL_NAMES[label],
        hue: hueOf(label),
        mark: 'line' as const,
        ...(channel > 0 && { variant: 1 }),
        points: curve(x, y)
      }))
    )
  }
}

function sweepFigure({ signal }: Picture, { name, unit, series }: SweepCurve): Figure {
  const keys = [...new Set(series.flatMap(({ x }) => x))]
  const areNumbers = keys.every((key) => typeof key === 'number')
  return {
    id: 'imported-sweep',
    title: 'Sweep',
    caption: `The mean of each point's shots${signal.names.length === 2 ? ', along the direction of the IQ plane in which the means differ most' : ''}, as imported.`,
    x: { label: withUnit(name, unit), ...(!areNumbers && { categories: keys.map(String) }) },
    y: { label: withUnit('Mean signal', signal.unit) },
    series: series.map(({ label, x, y }, variant) => ({
      label: label || 'Mean signal',
      hue: series.length > 1 ? 'other' : 'neutral',
      variant,
      mark: 'line-points',
      points: curve(
        x.map((key) => (areNumbers ? Number(key) : keys.indexOf(key))),
        y
      ).sort((a, b) => a.x - b.x)
    }))
  }
}

/** Every figure of what a reading gives, the most telling first. */
function figuresOf(picture: Picture): Figure[] {
  return present([
    picture.curve && sweepFigure(picture, picture.curve),
    picture.traces && meanTraceFigure(picture, picture.traces),
    shotsFigure(picture)
  ])
}

export function sketchFigure(picture: Picture): Figure {
  return figuresOf(picture)[0]
}

function shotsFigure(picture: Picture): Figure {
  const {
    view,
    sketches,
    traces,
    signal: { names, unit }
  } = picture
  const isPlane = names.length === 2
  const subject =
    view === 'records' ? 'The first outcome of the records' : isPlane ? 'Some of the shots' : 'The shots'
  return {
    id: 'shots',
    title: isPlane ? 'IQ plane' : 'Histogram',
    caption: `${subject}${whose(picture)}, ${traces ? 'each integrated over its whole trace' : 'as imported'}.`,
    x: { label: withUnit(names[0] === 'O' ? 'Signal O' : names[0], unit) },
    y: { label: isPlane ? withUnit(names[1], unit) : withUnit('Probability density', unit && `${unit}⁻¹`) },
    series: sketches.map(({ label, x, y }) => ({
      label: LABEL_NAMES[label],
      hue: hueOf(label),
      mark: isPlane ? 'dots' : 'steps',
      points: isPlane ? curve(x, y) : steps(x, y)
    })),
    equalScales: isPlane
  }
}

export function datasetSheet(summary: DatasetSummary): Sheet {
  const { mapping, omissions, sources, warnings, traces } = summary
  return {
    headline: describeDataset(summary),
    warnings,
    facts: present([
      ...mappingFacts(mapping),
      traces &&
        fact(
          'Sample time',
          traces.sampleTime ? formatDuration(traces.sampleTime) : 'not known',
          'The time from one sample of a trace to the next.'
        ),
      fact(
        'Skipped rows',
        formatCount(omissions.skipped),
        'Rows with an empty, non-numeric or unknown value.'
      ),
      omissions.filtered > 0 &&
        fact('Unused rows', formatCount(omissions.filtered), 'Rows that a filter or the pattern leaves out.')
    ]),
    figures: figuresOf(summary),
    tables: [
      {
        title: 'Sources',
        columns: [
          { label: 'File', isText: true },
          { label: 'Format', isText: true },
          { label: 'Bytes' },
          { label: 'SHA-256', isText: true }
        ],
        rows: sources.map(({ name, format, bytes, sha256 }) => [name, format, formatCount(bytes), sha256])
      }
    ]
  }
}

function bitsSheet({ sources: [{ name, format, bytes }] }: DatasetSummary): Sheet {
  const headline = `${name} holds ${formatCount(bytes)} bytes of bits, in the format ${format}. Its circuit says how many make a shot.`
  return { headline, warnings: [], facts: [], figures: [], tables: [] }
}

export const presentation: Presentation<DatasetSummary> = {
  sheet: ({ value }) => (value.isPacked ? bitsSheet(value) : datasetSheet(value)),
  glance: ({ counts, view, isPacked }) => ({
    view,
    figure: isPacked ? 'bits' : plural(sum(Object.values(counts)), view === 'records' ? 'record' : 'shot')
  }),
  methods: (datasets) => [
    datasets.some(({ mapping }) => mapping.calibrationPoints) &&
      'The calibration shots were points of the same sweep.'
  ]
}
