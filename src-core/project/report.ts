import type { DatasetSummary } from '../importing/summary'
import { CALIBRATION, DATASET, withDependents, withInputs, type Item } from '../items'
import type { Report } from '../presentation/report'
import type { Part } from '../presentation/report/part'
import { present, type Sheet } from '../presentation/sheet'
import { isAnalysis, KINDS, settingsOf, typeOf } from './kinds'
import { glanceOf, overviewOf, presentationOf, sheetOf } from './results'
import { withRemedies } from './warning-remedies'

// Which items lead a report, and which only back it up.

export interface ReportRequest extends Omit<Report, 'parts' | 'methods'> {
  items: Item[]
  /** The item in view. The first page shows its figures, and it keeps them among many qubits. */
  focus: number | null
}

/** Of more qubits than this, only those in focus get their figures. */
const MOST_ILLUSTRATED_QUBITS = 4

function originOf(item: Item, all: Item[]): string {
  const inputs = [...new Set(item.inputs)].flatMap((id) => all.find((each) => each.id === id)?.name ?? [])
  const { seed }: { seed?: number } = isAnalysis(item.kind) ? settingsOf(item.kind, item.value) : {}
  return present([
    inputs.length > 0 &&
      `From ${inputs.length > 4 ? `${inputs[0]} and ${inputs.length - 1} more` : inputs.join(' and ')}`,
    item.createdAt.slice(0, 10),
    `Softshot ${item.appVersion}`,
    seed !== undefined && `seed ${seed}`
  ]).join(' · ')
}

/** A calibration and its comparisons are in focus together. */
function inFocus(items: Item[], focus: number | null): number[] {
  const item = items.find(({ id }) => id === focus)
  if (!item || !typeOf(item.kind).isInOverview) return item ? [item.id] : []
  return [...withInputs(items, item.id), ...withDependents(items, item.id)]
}

export async function partsOf(items: Item[], focus: number[]): Promise<Part[]> {
  const byId = new Map(items.map((item) => [item.id, item]))
  const rootOf = (item: Item): number => {
    const parent = byId.get(item.inputs[0])
    return item.kind === DATASET ? item.id : parent ? rootOf(parent) : (item.inputs[0] ?? item.id)
  }
  const isMember = ({ kind, qubit }: Item): boolean => qubit !== null && Boolean(typeOf(kind).isInOverview)
  const isUsed = ({ id }: Item): boolean =>
    items.some(({ kind, inputs }) => inputs.includes(id) && !typeOf(kind).sumsUp)
  const described = async (
    item: Item,
    heading: string,
    sheet: Sheet
  ): Promise<Omit<Part, 'isFinding' | 'isSupport' | 'isIllustrated'>> => ({
    heading,
    origin: originOf(item, items),
    notes: item.notes,
    sheet: { ...sheet, warnings: withRemedies(sheet.warnings) },
    keyFigure: (await glanceOf(item)).figure,
    isInFocus: focus.includes(item.id)
  })

  const parts = new Map<Item | Item[], Part>()
  for (const item of items) {
    const family = items.filter((each) => rootOf(each) === rootOf(item))
    const crowd = family.filter(isMember)
    const qubits = new Set(crowd.map(({ qubit }) => qubit)).size
    const isOfCrowd = isMember(item) && qubits > 1
    const isInFocus = focus.includes(item.id)
    // A sweep's own table has a row for each point.
    if (isOfCrowd && !isInFocus && family.some(({ kind }) => typeOf(kind).sumsUp === 'points')) continue
    const root = byId.get(rootOf(item)) ?? item
    const isExperiment = root.kind === DATASET && (root.value as DatasetSummary).view !== 'calibration'
    // The fits to an experiment's calibration points are no finding by themselves.
    const isFinding = !isExperiment || crowd.some(({ kind }) => kind !== CALIBRATION)
    const overview = item === crowd[0] && isFinding && (await overviewOf(family))
    if (overview) {
      const part = await described(root, `All qubits: ${root.name}`, overview)
      parts.set(crowd, { ...part, isFinding: true, isSupport: false, isIllustrated: true })
    }
    const { title, isInOverview } = typeOf(item.kind)
    const parent = byId.get(item.inputs[0])
    const calibration = isInOverview && parent?.kind === CALIBRATION ? parent : undefined
    parts.set(item, {
      ...(await described(item, `${title}: ${item.name}`, await sheetOf(item))),
      // The result's own headline already opens with any doubt.
      preface: calibration && parts.get(calibration)?.sheet.headline.split('as it is read: ').at(-1),
      isFinding: item.kind !== DATASET && !isOfCrowd && !(item.kind === CALIBRATION && isUsed(item)),
      isSupport: item.kind === DATASET || isOfCrowd,
      isIllustrated: !isOfCrowd || isInFocus || qubits <= MOST_ILLUSTRATED_QUBITS
    })
  }
  return [...parts.values()]
}

/** A paragraph for a paper, which says only what was done for these items. */
async function methodsOf(items: Item[], appVersion: string): Promise<string> {
  const sentences = [
    `The readout was analysed with Softshot ${appVersion}, following the soft decoding of D'Anjou and Coish [1].`,
    'Soft decoding sums the log-likelihood ratios ln P(O|+)/P(O|−). Thresholded decoding applies the cut with the least single-shot error and then takes the likelihood ratio of the bits.'
  ]
  for (const kind of Object.keys(KINDS)) {
    const results = items.filter((item) => item.kind === kind).map(({ value }) => value)
    if (results.length > 0) sentences.push(...present((await presentationOf(kind)).methods(results)))
  }
  return [...new Set(sentences)].join(' ')
}

export async function reportOf({ items, focus, ...rest }: ReportRequest): Promise<Report> {
  const parts = await partsOf(items, inFocus(items, focus))
  return { ...rest, parts, methods: await methodsOf(items, rest.appVersion) }
}
