// Labber's table is (first step, channel, all other steps), and each of its vectors (sample, real and imaginary, entry).
// The entries count through all steps, the first one fastest.
import { sizeOf } from '../../../src-core/importing/source'
import { times } from '../../../src-core/numerics/arrays'
import { toFloats } from '../arrays'
import { textsOf } from '../attributes'
import { asFormer, type Listed } from '../listing'
import { rowMajor } from '../unpack'
import { axesOf, itemsOf, listMember } from './dataset'
import { childrenOf, isDataset, type Dataset, type Node } from './nodes'

/** A channel of the table, with a value for each entry. */
interface Channel {
  name: string
  values: Float64Array
  imaginary?: Float64Array
}

/** One axis of the entries, with the settings that change along it. */
interface Step {
  name: string
  length: number
  settings: Channel[]
}

function channelsOf(table: Listed, names: string[], parts: string[]): Channel[] {
  const [first, width, others] = table.shape
  const { values } = table.load()
  const byEntry = (channel: number): Float64Array =>
    toFloats(
      times(
        first * others,
        (entry) => values[((entry % first) * width + channel) * others + Math.floor(entry / first)]
      )
    )
  return names.flatMap((name, i) =>
    parts[i] === 'Imaginary'
      ? []
      : { name, values: byEntry(i), imaginary: parts[i + 1] === 'Imaginary' ? byEntry(i + 1) : undefined }
  )
}

/** How many values a setting goes through, if it takes the next one every `stride` entries. */
function lengthOfStep({ values }: Channel, stride: number): number {
  if (values[0] === values[stride]) return Infinity
  for (let length = 2; length * stride <= values.length; length++) {
    const repeats = (value: number, entry: number): boolean =>
      value === values[(Math.floor(entry / stride) % length) * stride]
    if (values.length % (length * stride) === 0 && values.every(repeats)) return length
  }
  return Infinity
}

/** The slowest step comes first. Settings that make no grid, as in a log that was stopped, share one axis. */
function stepsOf(settings: Channel[], entries: number): Step[] {
  const changing = settings.filter(({ values }) => values.some((value) => value !== values[0]))
  const steps: Step[] = []
  const withoutGrid = [{ name: 'entry', length: entries, settings: changing }]
  for (let stride = 1; stride < entries; stride *= steps[0].length) {
    const lengths = changing.map((setting) => lengthOfStep(setting, stride))
    const length = Math.min(...lengths)
    if (length === Infinity) return withoutGrid
    const own = changing
      .filter((_, i) => lengths[i] === length)
      .map(({ name, values }) => ({ name, values: toFloats(times(length, (i) => values[i * stride])) }))
    steps.unshift({ name: own[0].name, length, settings: own })
  }
  const placed = new Set(steps.flatMap((step) => step.settings.map(({ name }) => name)))
  return placed.size === changing.length ? steps : withoutGrid
}

function listVector(
  name: string,
  dataset: Dataset,
  steps: Step[],
  numbersOf: (suffix: string) => Float64Array | undefined
): Listed[] {
  const { metadata: type, attributes } = dataset
  const [samples, parts, entries] = axesOf(dataset)
  const isComplex = parts.length === 2 && attributes.get('complex')?.numbers[0] !== 0
  const vector = listMember(dataset, {
    // The bare name means the array as it is stored.
    suffix: `${name} by step`,
    type,
    offset: 0,
    axes: [
      ...rowMajor(
        steps.map(({ length }) => length),
        entries.stride
      ),
      samples
    ],
    imaginary: isComplex ? { type, shift: parts.stride } : undefined
  })
  const [start = 0, interval = 1] = numbersOf('_t0dt') ?? []
  // A driver that returns shots leaves their axis counting, under whatever name it has by default.
  const isCounting = interval === 1
  const axis = isCounting ? 'shot' : textsOf(attributes, 'x, name')[0] || 'time'
  const positions: Listed = {
    name: `${name} ${axis}`,
    shape: [samples.length],
    kind: 'real',
    unit: textsOf(attributes, 'x, unit')[0],
    dimensions: [axis],
    load: () => ({ values: toFloats(times(samples.length, (i) => start + i * interval)) })
  }
  const lengths = numbersOf('_N') ?? []
  const load: Listed['load'] = () => {
    const loaded = vector.load()
    // A vector that is shorter than the longest is padded.
    for (let entry = 0; entry < entries.length; entry++) {
      const length = lengths[lengths.length === 1 ? 0 : entry] ?? samples.length
      loaded.values.fill(NaN, entry * samples.length + length, (entry + 1) * samples.length)
    }
    return loaded
  }
  const { dimensions, coordinates } = axesAlong(steps)
  return [
    {
      ...vector,
      load,
      dimensions: [...dimensions, axis],
      coordinates: [...coordinates, isCounting ? undefined : positions.name]
    },
    ...(isCounting ? [] : [positions])
  ]
}

function axesAlong(steps: Step[]): Required<Pick<Listed, 'dimensions' | 'coordinates'>> {
  return {
    dimensions: steps.map(({ name }) => name),
    coordinates: steps.map(({ settings }) => settings[0]?.name)
  }
}

function listChannel({ name, values, imaginary }: Channel, steps: Step[]): Listed {
  return {
    name,
    shape: steps.map(({ length }) => length),
    kind: imaginary ? 'complex' : 'real',
    ...axesAlong(steps),
    load: () => ({ values, imaginary })
  }
}

/** If the file is a log of Labber's, its logged channels over the steps take the place of its `stored` arrays. */
export function withLabberChannels(root: Node, stored: Listed[]): Listed[] {
  const find = (name: string): Listed | undefined =>
    stored.find((array) => array.name === name && !array.obstacle)
  const table = find('Data/Data')
  if (table?.shape.length !== 3) return stored
  const [logged, names, parts, described, units] = [
    'Log list/channel_name',
    'Data/Channel names/name',
    'Data/Channel names/info',
    'Channels/name',
    'Channels/unitPhys'
  ].map((name) => itemsOf(find(name)?.load() ?? { values: new Float64Array(0) }))
  if (logged.length === 0 || names.length !== table.shape[1]) return stored

  const traces = childrenOf(root).get('Traces')
  const vectors = [...(traces && !isDataset(traces) ? childrenOf(traces) : [])].flatMap(([name, node]) =>
    logged.includes(name) && isDataset(node) && node.metadata.shape?.length === 3 ? { name, node } : []
  )
  const [entries = table.shape[0] * table.shape[2], ...others] = new Set(
    vectors.map(({ node }) => axesOf(node)[2].length)
  )
  if (others.length > 0 || entries > sizeOf(table.shape) / names.length) return stored
  const channels = channelsOf(table, names, parts).map(({ name, values, imaginary }) => ({
    name,
    values: values.subarray(0, entries),
    imaginary: imaginary?.subarray(0, entries)
  }))
  const steps = stepsOf(
    channels.filter(({ name }) => !logged.includes(name)),
    entries
  )
  const arrays = [
    ...vectors.flatMap(({ name, node }) =>
      listVector(name, node, steps, (suffix) => find(`Traces/${name}${suffix}`)?.load().values)
    ),
    ...channels.flatMap((channel) => (logged.includes(channel.name) ? listChannel(channel, steps) : [])),
    ...steps.flatMap((step) => step.settings.map((setting) => listChannel(setting, [step])))
  ].map((array) => ({ unit: units[described.indexOf(array.name)], ...array }))
  // Logs that were appended to this one lie in groups of their own, and are listed as they are stored.
  return [
    ...arrays,
    ...stored.flatMap((array) => (/^Log_\d+\//.test(array.name) ? array : asFormer([array])))
  ]
}
