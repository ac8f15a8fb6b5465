import { ANALYSES } from '../analyses'
import type { Example } from '../analyses/analysis'

/** Each with the kind of its analysis. All are simulated, by scripts/examples.ts or, for traces, when they are opened. */
export const EXAMPLES: Record<string, Example & { kind: string }> = Object.fromEntries(
  Object.entries(ANALYSES).flatMap(([kind, { examples = {} }]) =>
    Object.entries(examples).map(([name, example]) => [name, { ...example, kind }])
  )
)

export function examplePath(name: string): string {
  return `resources/examples/simulated-${name}.csv`
}
