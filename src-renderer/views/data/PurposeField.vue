<script setup lang="ts">
import type { Purpose } from '../../../src-core/importing/mapping'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'

const PURPOSES: [Purpose, string][] = [
  ['calibration', 'Calibration'],
  ['records', 'Records to decode'],
  ['estimation', 'Shots to estimate ⟨σz⟩']
]

const draft = useDraft()

function setPurpose(purpose: Purpose): void {
  draft.purpose = purpose
  const { arrays, where } = draft.choices
  void draft.choose({ arrays, where }, false)
}
</script>

<template>
  <SelectField
    :model-value="draft.purpose"
    label="Use as"
    :options="PURPOSES"
    @update:model-value="setPurpose"
  />
</template>
