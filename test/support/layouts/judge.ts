// Imports a generated data set as the command does, and compares the result with the known shots.
import { basename } from 'node:path'
import { Command } from 'commander'
import { doubtsAmong } from '../../../src-core/doubts'
import { InputError } from '../../../src-core/errors'
import { arraysInUse, lacksArrays } from '../../../src-core/importing/arrays-in-use'
import { ROLES } from '../../../src-core/importing/mapping'
import { importSources, offersOf, type Offer } from '../../../src-core/importing/offers'
import { weighReadings } from '../../../src-core/importing/readings'
import { describeReading } from '../../../src-core/importing/readings/describe'
import type { Source } from '../../../src-core/importing/source'
import { times } from '../../../src-core/numerics/arrays'
import { choicesOf, mappingOptions, pathsOf } from '../../../src-main/cli/data-options'
import { argumentsFor } from '../../../src-main/cli/flags'
import { readSource } from '../../../src-main/formats/read-source'
import type { Generated } from '.'

export const VERDICTS = {
  taken: 'Right, and taken',
  offered: 'Right among the first three offered',
  doubted: 'Wrong or missing, with a doubt or a refusal',
  noted: 'Wrong by a convention that a note states, with the right one among the first three',
  silent: 'Wrong with no doubt, and the right one not offered or no note'
}

const requestOf = (choices) => ({ purpose: 'calibration' as const, choices, expectation: null })

const read = (path: string, choices) =>
  readSource({ path }, {}, undefined, (all) => arraysInUse(all, choices))

/** Each channel in rising order. A histogram gives a bin's centre for each of its shots. */
function sortedChannels(sample): Float64Array[] {
  if (!sample) return []
  const { x, y, weight } = sample
  const repeated = () =>
    Float64Array.from([...x].flatMap((centre, i) => times(Math.round(weight[i]), () => centre)))
  return (weight ? [repeated()] : y ? [x, y] : [x]).map((values) => values.toSorted())
}

const channelsOfSets = ({ sets }) =>
  sets.map(({ samples }) => [...sortedChannels(samples.minus), ...sortedChannels(samples.plus)])

function areClose(first: Float64Array, second: Float64Array) {
  const tolerance = 1e-5 * (first.at(-1) - first[0])
  return first.length === second.length && first.every((value, i) => Math.abs(value - second[i]) <= tolerance)
}

/** The qubits and settings may come in any order. */
function areSame(known: Float64Array[][], found: Float64Array[][]) {
  const matches = (own, other) =>
    own.length === other.length && own.every((each, i) => areClose(each, other[i]))
  return known.length === found.length && known.every((own) => found.some((other) => matches(own, other)))
}

export function holdsTruth(payload, { truth }: Generated) {
  const known = truth.map((states) =>
    states.flatMap((shots) => shots[0].map((_, i) => Float64Array.from(shots, (shot) => shot[i]).sort()))
  )
  return areSame(known, channelsOfSets(payload))
}

/** Imports the files again, with the options that the command prints for an offer. */
async function replay(words: string[], loaded: Map<string, Source>) {
  const command = new Command().argument('[files...]').exitOverride()
  for (const option of mappingOptions()) command.addOption(option)
  const { args } = command.parse(words, { from: 'user' })
  const choices = await choicesOf(args, command.opts())
  const sources = await Promise.all(
    pathsOf(args, command.opts()).map((path) =>
      lacksArrays(loaded.get(path), choices) ? read(path, choices) : loaded.get(path)
    )
  )
  return importSources(sources, requestOf(choices), [])
}

const doubtsOn = (reading) => doubtsAmong(reading?.summary.warnings ?? []).map(({ message }) => message)

/** The numbers cannot tell whether a convention holds, so a right reading may need confirming too. */
function doubtsOnRight(reading) {
  const isConvention = (doubt: string) => doubt.startsWith('Only a convention')
  const doubts = doubtsOn(reading)
  return {
    falseDoubts: doubts.filter((doubt) => !isConvention(doubt)),
    needsConfirming: doubts.some(isConvention)
  }
}

const sentencesIn = (text: string) =>
  text
    .split(/(?<=\.) /)
    .sort()
    .join(' ')

/** Follows the first offers, as a user would, until one is right. */
async function tryOffers(offers: Offer[], generated: Generated, sources: Source[]) {
  const { paths } = generated
  const loaded = new Map(paths.map((path, i) => [path, sources[i]]))
  const [tried, unrepeatable] = [[], []]
  for (const { choices, description } of offers.slice(0, 3)) {
    const words = argumentsFor(choices, paths, {})
    tried.push(words.map((word) => basename(word)).join(' '))
    const again = await replay(words, loaded)
    const inOrder = words.filter((word) => loaded.has(word)).map((path) => loaded.get(path))
    const states = ROLES.flatMap((role) => inOrder.filter((_, i) => choices.fileStates?.[i] === role))
    const isSame =
      'summary' in again &&
      sentencesIn(
        describeReading(again.summary.mapping, 'calibration', choices.fileStates ? states : inOrder)
      ) === sentencesIn(description)
    if (!isSame) unrepeatable.push(tried.at(-1))
    else if (holdsTruth(again.payload, generated)) return { right: again, tried, unrepeatable }
  }
  return { right: undefined, tried, unrepeatable }
}

export async function judge(generated: Generated) {
  const plain = { ...doubtsOnRight(undefined), unrepeatable: [], account: '' }
  let sources: Source[]
  try {
    sources = await Promise.all(generated.paths.map((path) => read(path, {})))
  } catch (error) {
    if (error instanceof InputError) return { ...plain, verdict: 'doubted', account: error.message }
    throw error
  }
  const imported = importSources(sources, requestOf({}), [])
  const isTaken = 'payload' in imported
  if (isTaken && holdsTruth(imported.payload, generated))
    return { ...plain, verdict: 'taken', ...doubtsOnRight(imported) }

  const offers = isTaken ? offersOf(weighReadings(sources, requestOf({}))) : imported.offers
  const { right, tried, unrepeatable } = await tryOffers(offers, generated, sources)
  const isUnwarned = isTaken && doubtsOn(imported).length === 0
  const unwarned =
    right && imported.summary?.warnings.some(({ code }) => code === 'guessed-mapping') ? 'noted' : 'silent'
  const said = (isTaken ? imported.summary.warnings : [imported.problem]).map(({ message }) => message)
  return {
    verdict: isUnwarned ? unwarned : right ? 'offered' : 'doubted',
    ...doubtsOnRight(right),
    unrepeatable,
    account: [...said, ...tried].join(' | ')
  }
}
