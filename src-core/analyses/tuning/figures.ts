import { atX, inPercent, uncertain, type Figure, type Guide, type Point } from '../../presentation/figure'
import { DECODER_NAMES } from '../../presentation/glossary'
import { present } from '../../presentation/sheet'
import { sweepAxis } from '../../presentation/sweep-axis'
import { DECODERS, type Decoder, type Interval } from '../../values'
import { tuningMaps } from './maps'
import { rankedQuality } from './points'
import type { QubitTuning, TuningPoint } from './result'

/** `inputs` are the ids that the points' calibrations have in the project. */
export function tuningFigures(tuning: QubitTuning, inputs: number[]): Figure[] {
  const { qubit, settings } = tuning
  return (settings ? tuningMaps : tuningCurves)(tuning, inputs).map((figure) =>
    qubit === null ? figure : { ...figure, id: `${figure.id}-${qubit}`, title: `${figure.title}, ${qubit}` }
  )
}

function tuningCurves(tuning: QubitTuning, inputs: number[]): Figure[] {
  const { setting, best, asGood, levels } = tuning
  const points = tuning.points.map((point) => ({ ...point, ...rankedQuality(tuning, point) }))
  const { axis, x } = sweepAxis(
    points.map(({ key }) => key),
    setting.name,
    setting.unit
  )
  const along = (valueOf: (point: TuningPoint) => Interval | null): Point[] =>
    points.flatMap((point, i) => {
      const value = valueOf(point)
      return value ? { ...uncertain(x[i], value), link: inputs[point.input] } : []
    })
  const ringed = (decoder: Decoder, valueOf: (point: TuningPoint) => Interval): Point[] =>
    points.flatMap((point, i) =>
      asGood[decoder].includes(point.key)
        ? { x: x[i], y: valueOf(point).value, link: inputs[point.input] }
        : []
    )
  const bestOf = (decoder: Decoder): Guide[] =>
    best ? [atX(x[points.findIndex(({ key }) => key === best[decoder])], 'Best')] : []
  const titled = (id: string, title: string): Pick<Figure, 'id' | 'title' | 'x'> => ({ id, title, x: axis })
  const leakage = along((point) => point.leakage && inPercent(point.leakage))
  const margin = 0.04 * (Math.max(...x) - Math.min(...x)) || 1
  const rings = { label: 'As good as the best', hue: 'neutral', mark: 'rings' } as const
  return present<Figure>([
    {
      ...titled('error-by-setting', 'Single-shot error'),
      caption: `The error of one thresholded shot${levels === 3 ? ' among three levels' : ''}, on held-out shots, with its 95% band.`,
      y: { label: 'Single-shot error (%)', log: true },
      series: [
        {
          label: DECODER_NAMES.thresholded,
          hue: 'thresholded',
          mark: 'line-points',
          points: along(({ error }) => inPercent(error))
        },
        { ...rings, points: ringed('thresholded', ({ error }) => inPercent(error)) }
      ],
      guides: bestOf('thresholded')
    },
    {
      ...titled('information-by-setting', 'Information in a shot'),
      caption: `The Chernoff information C${levels === 3 ? ' of the two levels that are hardest to tell apart' : ''}, with 95% bands. The error of N qubits falls as e^(−N·C), so higher is better.`,
      y: { label: 'Chernoff information C', min: 0 },
      series: [
        ...DECODERS.map((decoder) => ({
          label: DECODER_NAMES[decoder],
          hue: decoder,
          mark: 'line-points' as const,
          points: along((point) => point.chernoffInformation[decoder])
        })),
        { ...rings, points: ringed('soft', (point) => point.chernoffInformation.soft) }
      ],
      guides: bestOf('soft')
    },
    leakage.length > 0 && {
      ...titled('leakage-by-setting', 'Leakage'),
      caption:
        'The share of + shots in a third blob, with 95% intervals, at the settings where it can be told apart.',
      x: { ...axis, min: Math.min(...x) - margin, max: Math.max(...x) + margin },
      y: { label: 'Leakage (%)', min: 0 },
      series: [{ label: 'Leakage', hue: 'third', mark: 'points', unlisted: true, points: leakage }]
    }
  ])
}
