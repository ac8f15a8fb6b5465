<script setup lang="ts">
import { computed } from 'vue'
import type { EstimateSettings } from '../../src-core/estimation/settings'
import CheckField from '../controls/CheckField.vue'
import TextField from '../controls/TextField.vue'
import { useItem } from '../results/use-item'
import type { Use } from '../stores/steps'

const PREPARATION_HELP =
  "Assumes that calibration shots in the other state's peak were prepared wrongly, and that the experiment does not share that error."

const props = defineProps<{ use: Use; calibration?: number }>()
const settings = defineModel<EstimateSettings>({ required: true })
const fitted = useItem<'calibration'>(() => props.calibration)
const hasThirdState = computed(
  () => props.use.calibrationPoints?.length === 3 || fitted.value?.value.levels !== undefined
)

function setCorrelators(text: string): void {
  const lists = text.split(';').filter((each) => each.trim())
  settings.value.correlators =
    lists.length > 0
      ? lists.map((each) =>
          each
            .trim()
            .split(/[\s,]+/)
            .map((n) => Number(n) || 0)
        )
      : undefined
}
</script>

<template>
  <TextField
    v-if="use.joint"
    :model-value="settings.correlators?.join('; ') ?? ''"
    label="Correlators"
    placeholder="all usual, or e.g. 1,3; 2"
    help="The qubits of each Z correlator, counted from 1. Left empty: each qubit, each pair, and all of them."
    @update:model-value="setCorrelators"
  />
  <CheckField
    v-else-if="hasThirdState || settings.levels"
    :model-value="settings.levels === 3"
    label="Three levels"
    help="Estimate the populations of 0, 1 and 2."
    @update:model-value="settings.levels = $event ? 3 : undefined"
  />
  <CheckField
    v-if="!use.joint && !settings.levels"
    v-model="settings.removePreparationError"
    label="Remove preparation error"
    :help="PREPARATION_HELP"
  />
  <CheckField
    v-if="use.joint || !settings.levels"
    v-model="settings.flipSign"
    label="|0⟩ gives +1"
    help="Report s = P(−) − P(+) instead of P(+) − P(−)."
  />
</template>
