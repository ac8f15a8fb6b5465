<script setup lang="ts">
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

function setUse(use: Purpose | 'joint'): Promise<void> {
  return use === 'joint' ? draft.setUse('estimation', { joint: true }) : draft.setUse(use)
}
</script>

<template>
  <SelectField
    :model-value="draft.choices.joint ? 'joint' : draft.purpose"
    label="Use as"
    :options="USES"
    @update:model-value="setUse"
  />
</template>
