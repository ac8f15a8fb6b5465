import { doubtsAmong } from '../doubts'
import { inTermsOfAxes } from './axes/brief'
import { asWarning } from './checks'
import type { Problem } from './guess'
import { settingOf } from './extract/points'
import { withEncodingRemedy } from './garbled'
import type { ImportRequest, MappingChoices } from './mapping'
import { weighReadings, type Readings } from './readings'
import { describeReadings } from './readings/describe'
import type { Candidate } from './readings/search'
import { pictureOf, type Picture } from './sketches'
import type { Source } from './source'
import { summarise, type Provenance, type Viewed } from './summary'

/** One way to read some files, as the user is offered it. */
export interface Offer {
  description: string
  /** They give this reading with no further question. */
  choices: MappingChoices
  /** The same in terms of `axes`, where that can be said. */
  byAxes: MappingChoices | null
  doubts: string[]
  picture: Picture
}

function doubtsOn({ outcome, assumptions }: Candidate): string[] {
  return doubtsAmong([...outcome.findings, ...assumptions].map(asWarning))
    .map(({ message }) => message)
    .slice(0, 2)
}

export function offersOf({ sources, offered, choicesFor }: Readings): Offer[] {
  const descriptions = describeReadings(offered)
  const choices = offered.map((reading) => {
    const { by, secondBy } = reading.mapping
    // On the command line, a second setting can only be named after the first.
    return { ...choicesFor(reading), ...(secondBy && { by, secondBy }) }
  })
  return offered.map((reading, i) => ({
    description: descriptions[i],
    choices: choices[i],
    byAxes: inTermsOfAxes(sources, reading.mapping, choices[i]),
    doubts: doubtsOn(reading),
    picture: pictureOf(
      reading.outcome.payload,
      reading.outcome.signal,
      reading.mapping.by ? settingOf(reading.tables[0], reading.mapping.by) : undefined
    )
  }))
}

/** Why no reading is taken. */
export function refusalOf({ usual }: Readings): Problem {
  const [doubt] = doubtsAmong(usual.outcome?.findings.map(asWarning) ?? [])
  const message = `The data can be read in more than one way, and none is clearly ahead.${doubt ? ` Read plainly, it is in doubt: ${doubt.message}` : ''}`
  const problem = usual.problem ?? { message, isQuestion: true, answers: [] }
  return { ...problem, message: withEncodingRemedy(problem.message) }
}

export type Imported = Viewed | { problem: Problem; offers: Offer[] }

/** The data set, if one reading is clearly ahead; else the reason, and the readings to pick from. */
export function importSources(sources: Source[], request: ImportRequest, provenance: Provenance[]): Imported {
  const readings = weighReadings(sources, request, true)
  return readings.taken
    ? summarise(readings.taken, provenance)
    : { problem: refusalOf(readings), offers: offersOf(readings) }
}
