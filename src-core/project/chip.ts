import * as z from 'zod/mini'
import type { Presentation } from '../analyses/analysis'
import { plural } from '../numbers'

/** A chip file that was imported. Its qubits' calibrations stand under it, and their overview is its sheet. */
export const schema = z.object({ qubits: z.array(z.string()) })

export const presentation: Presentation<z.infer<typeof schema>> = {
  sheet: ({ value: { qubits } }) => ({
    headline: `A chip file with the calibrations of ${qubits.join(', ')}.`,
    warnings: [],
    facts: [],
    figures: [],
    tables: []
  }),
  glance: ({ qubits }) => ({ figure: plural(qubits.length, 'qubit') }),
  methods: () => []
}
