// Opens a generated data set as the window does, with no hint of an analysis, and then with its true roles.
import { basename } from 'node:path'
import { Command } from 'commander'
import { doubtsAmong } from '../../../src-core/doubts'
import { InputError } from '../../../src-core/errors'
import { lacksArrays } from '../../../src-core/importing/arrays-in-use'
import type { MappingChoices } from '../../../src-core/importing/mapping'
import type { Offer } from '../../../src-core/importing/offers'
import type { Source } from '../../../src-core/importing/source'
import { choicesOf, mappingOptions, pathsOf } from '../../../src-main/cli/data-options'
import { argumentsFor, argumentsOfOffer } from '../../../src-main/cli/flags'
import { apply, preview, read } from '../../../src-main/jobs/tasks/data'
import type { Generated } from '.'
import { faultOf, type Reading } from './truth'

export const VERDICTS = {
  taken: 'Right, and taken',
  offered: 'Right among the first three offered',
  doubted: 'Wrong or missing, with a doubt or a refusal',
  noted: 'Wrong with no doubt, but with a note, and the right one among the first three',
  silent: 'Wrong with no doubt, and no note or the right one not offered'
}

const requestOf = (choices: MappingChoices) => ({ choices, expectation: null })

/** Files that are read again only when some choices need more of their arrays. */
export class Opener {
  private readonly loaded = new Map<string, Source>()

  async sources(paths: string[], choices: MappingChoices) {
    for (const path of paths) {
      if (!this.loaded.has(path) || lacksArrays(this.loaded.get(path), choices))
        this.loaded.set(path, await read({ input: { path }, text: {}, choices }, () => {}))
    }
    return paths.map((path) => this.loaded.get(path))
  }

  async open(paths: string[], choices: MappingChoices = {}): Promise<ReturnType<typeof apply>> {
    try {
      return apply({
        sources: await this.sources(paths, choices),
        provenance: [],
        request: requestOf(choices)
      })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      return { problem: { message: error.message, isQuestion: false, answers: [] }, offers: [] }
    }
  }

  /** With the options that the command prints for some choices. */
  async run(words: string[]) {
    const command = new Command().argument('[files...]').exitOverride()
    for (const option of mappingOptions()) command.addOption(option)
    const { args } = command.parse(words, { from: 'user' })
    return this.open(pathsOf(args, command.opts()), await choicesOf(args, command.opts()))
  }
}

const doubtsOn = (reading?: Reading) =>
  doubtsAmong(reading?.summary.warnings ?? []).map(({ message }) => message)

/** The numbers cannot tell whether a convention holds, so a right reading may need confirming too. */
function doubtsOnRight(reading?: Reading) {
  const isConvention = (doubt: string) => doubt.startsWith('Only a convention')
  const doubts = doubtsOn(reading)
  return {
    falseDoubts: doubts.filter((doubt) => !isConvention(doubt)),
    needsConfirming: doubts.some(isConvention)
  }
}

const shown = (words: string[], { paths }: Generated) =>
  words.map((word) => (paths.includes(word) ? basename(word) : word)).join(' ')

/** Follows the first offers, as a user would, until one is right. Its options must give the same as its card. */
async function tryOffers(offers: Offer[], generated: Generated, opener: Opener) {
  const [tried, unrepeatable]: string[][] = [[], []]
  for (const offer of offers.slice(0, 3)) {
    const words = argumentsOfOffer(offer, generated.paths, {})
    tried.push(shown(words, generated))
    const picked = await opener.open(generated.paths, offer.choices)
    if ('problem' in picked) unrepeatable.push(tried.at(-1))
    if ('problem' in picked || faultOf(picked, generated)) continue
    const typed = await opener.run(words)
    if ('problem' in typed || faultOf(typed, generated)) unrepeatable.push(tried.at(-1))
    return { right: picked, tried, unrepeatable }
  }
  return { right: undefined, tried, unrepeatable }
}

async function unaided(generated: Generated, opener: Opener) {
  const imported = await opener.open(generated.paths)
  const isTaken = 'payload' in imported
  const fault = isTaken ? faultOf(imported, generated) : imported.problem.message
  if (isTaken && !fault)
    return { verdict: 'taken', ...doubtsOnRight(imported), unrepeatable: [], account: '' }

  const offers = isTaken
    ? preview({ sources: await opener.sources(generated.paths, {}), request: requestOf({}) }).readings
    : imported.offers
  const { right, tried, unrepeatable } = await tryOffers(offers, generated, opener)
  const warnings = isTaken ? imported.summary.warnings : []
  const unwarned = right && warnings.some(({ code }) => code === 'guessed-mapping') ? 'noted' : 'silent'
  return {
    verdict: isTaken && doubtsOn(imported).length === 0 ? unwarned : right ? 'offered' : 'doubted',
    ...doubtsOnRight(right),
    unrepeatable,
    account: [fault, ...warnings.map(({ message }) => message), ...tried].join(' | ')
  }
}

/** Why the true roles, typed as options, do not give the true shots, if they do not. */
async function unreadable(generated: Generated, opener: Opener) {
  const words = argumentsFor(generated.roles, generated.paths, {})
  const imported = await opener.run(words)
  const fault = 'problem' in imported ? imported.problem.message : faultOf(imported, generated)
  return fault && `${fault} | ${shown(words, generated)}`
}

export async function judge(generated: Generated) {
  const opener = new Opener()
  return { ...(await unaided(generated, opener)), unreadable: await unreadable(generated, opener) }
}
