import { expect, it } from 'vitest'
import { scoreOn, summaryOf, TARGETS } from '../../support/measured-scores'
import { evenAndOdd, MEASURED_SETS } from '../../support/measured-sets'
import { hasMeasuredData } from '../../support/shared-data'
import * as sim from '../../support/simulate'

it.skipIf(!hasMeasuredData)(
  'auto beats thresholding and the other models on eleven measured sets',
  async () => {
    const scores = []
    for (const set of Object.values(MEASURED_SETS)) {
      const { train, test } = evenAndOdd(await set.load())
      scores.push(scoreOn(set, sim.fittedLlrs(sim.fit(train), test)))
    }
    expect(scores).toHaveLength(11)
    for (const [key, value] of Object.entries(summaryOf(scores)))
      expect(value, key).toBeLessThan(TARGETS[key])
  }
)
