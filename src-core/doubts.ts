import type { Warning } from './values'

/** The code of a warning that the data may not be what it is read as. Every result from that data repeats it. */
export const DOUBT = 'doubtful-mapping'

/** The doubts about the shots of some calibrations, for a result that applies them to other data. */
export function inheritedDoubts(calibrations: { warnings: Warning[] }[]): Warning[] {
  const messages = new Set(
    calibrations.flatMap(({ warnings }) => doubtsAmong(warnings)).map(({ message }) => message)
  )
  return [...messages].map((message) => ({ code: DOUBT, message: `In the calibration: ${message}` }))
}

export function doubtsAmong(warnings: Warning[]): Warning[] {
  return warnings.filter(({ code }) => code === DOUBT)
}

/** A headline may be quoted alone, so it opens with the cause of any doubt: the warning's first sentence. */
export function withDoubts(headline: string, warnings: Warning[]): string {
  const causes = [
    ...new Set(doubtsAmong(warnings).map(({ message }) => message.split(/(?<=\.) (?=[A-Z])/)[0]))
  ]
  if (causes.length === 0) return headline
  const more = causes.length > 2 ? ['See the warnings for more.'] : []
  return ['In doubt:', ...causes.slice(0, 2), ...more, 'If the data is right as it is read:', headline].join(
    ' '
  )
}
