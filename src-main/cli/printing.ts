import type { Json } from '../../src-core/analyses/analysis'
import { unusableQubits, type Outcome, type Part } from '../../src-core/analyses/parts'
import { present, unfolded } from '../../src-core/presentation/sheet'
import { typeOf } from '../../src-core/project/kinds'
import { overviewOf, presentationOf, sheetOf } from '../../src-core/project/results'
import { titleOf } from '../../src-core/shots/calibration-data'
import type { Warning } from '../../src-core/values'
import { worded } from './flags'
import type { Printed } from './run-command'
import { factsText, sheetText } from './terminal'

/** The keys of a part's result, and of those that led to it. */
async function jsonOf({ items, problem }: Part): Promise<Json> {
  const json: Json = problem ? { problem, warnings: [] } : ({} as Json)
  for (const { kind, value } of items)
    Object.assign(json, (await presentationOf(kind)).json?.(value) ?? value)
  return { ...json, warnings: worded(json.warnings) }
}

/** A warning that every qubit has stands once. The others name their qubit. */
function jointWarnings(parts: (Part & { json: Json })[]): Warning[] {
  const done = parts.filter(({ problem }) => !problem)
  const isShared = ({ message }: Warning): boolean =>
    done.length > 1 && done.every(({ json }) => json.warnings.some((other) => other.message === message))
  const own = done.flatMap((part) => {
    const prefix = `${titleOf(part)}: `
    return part.json.warnings
      .filter((warning) => !isShared(warning))
      .map(({ code, message }) => ({
        code,
        message: message.startsWith(prefix) ? message : prefix + message
      }))
  })
  return [...unusableQubits(parts), ...done[0].json.warnings.filter(isShared), ...own]
}

async function partText({ items }: Part): Promise<string> {
  const [last, ...earlier] = (await Promise.all(items.map(sheetOf))).reverse()
  return [
    sheetText(last),
    ...earlier.flatMap((sheet) => [sheet.headline, factsText(unfolded(sheet).facts)])
  ].join('\n\n')
}

async function textOf({ parts, summaries = [] }: Outcome): Promise<string> {
  if (parts.length === 1) return partText(parts[0])
  const overview = await overviewOf([...parts.flatMap(({ items }) => items), ...summaries])
  const sheets = present([overview, ...(await Promise.all(summaries.map(sheetOf)))])
  if (overview || summaries.some(({ kind }) => typeOf(kind).sumsUp === 'points'))
    return sheets.map(sheetText).join('\n\n')
  const done = parts.filter(({ problem }) => !problem)
  return (await Promise.all(done.map(async (part) => `${titleOf(part)}\n\n${await partText(part)}`))).join(
    '\n\n\n'
  )
}

/** One result's keys stand at the top. Several qubits each get them, under `qubits`. */
export async function printed(outcome: Outcome, added: Warning[]): Promise<Printed> {
  const parts = await Promise.all(outcome.parts.map(async (part) => ({ ...part, json: await jsonOf(part) })))
  let all: Pick<Printed, 'json' | 'spoken'> = { json: parts[0].json }
  if (parts.length > 1) {
    all = {
      json: { qubits: parts.map(({ qubit, json }) => ({ qubit, ...json })), warnings: jointWarnings(parts) }
    }
    for (const summary of outcome.summaries ?? [])
      all = (await presentationOf(summary.kind)).summarised?.(summary, all.json, parts) ?? all
  }
  return {
    spoken: all.spoken && [...all.spoken, ...added],
    json: { ...all.json, warnings: [...all.json.warnings, ...added] },
    text: () => textOf(outcome)
  }
}
