<script setup lang="ts">
import { computed } from 'vue'
import type { Purpose } from '../../../src-core/importing/mapping'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'

const USES: [Purpose | 'joint', string][] = [
  ['calibration', 'Calibration'],
  ['records', 'Records to decode'],
  ['estimation', 'Shots to estimate ⟨σz⟩'],
  ['joint', 'Several qubits at once']
]

const draft = useDraft()
const use = computed({
  get: (): Purpose | 'joint' => (draft.choices.joint ? 'joint' : draft.purpose),
  set: (wanted) => (wanted === 'joint' ? draft.setUse('estimation', { joint: true }) : draft.setUse(wanted))
})
</script>

<template>
  <SelectField v-model="use" label="Use as" :options="USES" />
</template>
