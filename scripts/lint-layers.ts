import { existsSync, readFileSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import type { ESLint, Rule } from 'eslint'
import typescript from 'typescript'

// ESLint rules for the order of the source. The usual plug-ins pass over imports of types, and these count them.

/** The folders of src-core, lowest first. Each imports only from the rows before its own. Loose files are lowest. */
const LAYERS = [
  ['numerics'],
  ['readout', 'shots'],
  ['traces'],
  ['calibration'],
  ['codes', 'decoding', 'estimation'],
  ['curves'],
  ['importing'],
  ['jobs', 'presentation'],
  ['analyses'],
  ['project'],
  ['manual']
]

function resolved(from: string, specifier: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined
  const path = resolve(dirname(from), specifier)
  return [`${path}.ts`, resolve(path, 'index.ts'), path].find(
    (each) => /\.(ts|vue)$/.test(each) && existsSync(each)
  )
}

function importsIn(file: string, text: string): { target: string; at: number }[] {
  return typescript.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const target = resolved(file, fileName)
    return target ? [{ target, at: pos }] : []
  })
}

const known = new Map<string, string[]>()

function importsOf(file: string): string[] {
  const targets = known.get(file) ?? importsIn(file, readFileSync(file, 'utf8')).map(({ target }) => target)
  known.set(file, targets)
  return targets
}

function wayTo(goal: string, file: string, seen = new Set<string>()): string[] | undefined {
  if (file === goal) return [file]
  if (seen.has(file)) return undefined
  seen.add(file)
  for (const next of importsOf(file)) {
    const way = wayTo(goal, next, seen)
    if (way) return [file, ...way]
  }
  return undefined
}

function folderOf(file: string): string {
  const parts = file.split(sep)
  const [first, ...rest] = parts.slice(parts.lastIndexOf('src-core') + 1)
  return rest.length > 0 ? first : ''
}

function breachOfOrder(file: string, target: string): string | undefined {
  const [own, other] = [file, target].map(folderOf)
  const rowOf = (folder: string): number => LAYERS.findIndex((row) => row.includes(folder))
  const unlisted = [own, other].find((folder) => folder && rowOf(folder) < 0)
  if (unlisted) return `Give the folder ${unlisted} a place among the layers.`
  return own === other || rowOf(other) < rowOf(own)
    ? undefined
    : `${other} is not below ${own || 'the loose files'} among the layers.`
}

function circle(file: string, target: string): string | undefined {
  const way = wayTo(file, target)
  return way && `This import closes a circle: ${way.map((each) => relative('.', each)).join(' → ')}.`
}

function ruleOnImports(fault: (file: string, target: string) => string | undefined): Rule.RuleModule {
  return {
    create: (context) => ({
      Program() {
        for (const { target, at } of importsIn(context.filename, context.sourceCode.text)) {
          const message = fault(context.filename, target)
          if (message) context.report({ message, loc: context.sourceCode.getLocFromIndex(at) })
        }
      }
    })
  }
}

export const layers: ESLint.Plugin = {
  rules: { order: ruleOnImports(breachOfOrder), 'no-circles': ruleOnImports(circle) }
}
