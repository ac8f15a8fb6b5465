<script setup lang="ts">
import { computed } from 'vue'
import { parsePositions, positionsText } from '../../../src-core/importing/positions'
import type { Preview } from '../../../src-core/importing/preview'
import NumberField from '../../controls/NumberField.vue'
import SelectField from '../../controls/SelectField.vue'
import TextField from '../../controls/TextField.vue'
import { useActivity } from '../../stores/activity'
import { useDraft } from '../../stores/draft'
import { keyOptions } from './key-options'

const ROWS = { min: 1, max: 1e9, whole: true }

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const mapping = computed(() => props.preview.mapping)
const columns = computed(() => keyOptions(props.preview))

/** The labels and the record may name the pattern's own columns, so they go back to the guess. */
function setPeriod(period: number | null): Promise<void> {
  const dependent = {
    labels: undefined,
    stateColumn: undefined,
    stateValues: undefined,
    qubitValues: undefined,
    record: undefined
  }
  return draft.choose({ ...dependent, period, ...(period === null && { block: null }) })
}

const isQubitOpen = computed(
  () => props.preview.problem?.hint?.qubit !== undefined && draft.choices.qubit === undefined
)

function setPoints(text: string): Promise<void> {
  return useActivity().attempt(async () =>
    draft.choose({ calibrationPoints: text.trim() ? parsePositions(text) : undefined })
  )
}

function setFilter(text: string): Promise<void> {
  return draft.choose({
    where: text
      .split(/;|\sand\s/)
      .map((condition) => condition.trim())
      .filter(Boolean)
  })
}
</script>

<template>
  <SelectField
    v-if="draft.purpose === 'estimation'"
    :model-value="mapping.by"
    label="Sweep by"
    help="Shots with the same value here make one point."
    :options="columns"
    @update:model-value="draft.choose({ by: $event })"
  />
  <TextField
    v-if="draft.purpose === 'estimation' && (mapping.by !== null || mapping.calibrationPoints)"
    :model-value="mapping.calibrationPoints ? positionsText(mapping.calibrationPoints) : ''"
    label="Calibration points"
    placeholder="none, or e.g. -2,-1"
    help="The positions, from 0, of the points prepared in 0, 1 and perhaps 2. The last two are -2,-1. For two qubits at once, give those of 00 and 11, or of 00, 01, 10 and 11."
    @update:model-value="setPoints"
  />
  <div class="pair">
    <SelectField
      :model-value="isQubitOpen ? undefined : mapping.qubit"
      label="Qubit column"
      :options="columns"
      @update:model-value="draft.choose({ qubit: $event })"
    />
    <SelectField
      v-if="draft.purpose === 'records' || (mapping.joint && mapping.qubit !== null)"
      :model-value="mapping.record"
      label="Record column"
      help="For records with one outcome a row."
      :options="columns"
      @update:model-value="draft.choose({ record: $event })"
    />
  </div>
  <TextField
    :model-value="mapping.where.join('; ')"
    label="Keep rows where"
    placeholder="e.g. qubit=2; herald<0.3"
    @update:model-value="setFilter"
  />
  <div class="pair">
    <NumberField
      :model-value="mapping.period"
      label="Period (rows)"
      placeholder="none"
      help="For interleaved rows: 2 if they alternate between the states. It adds the columns position and cycle."
      :range="ROWS"
      @update:model-value="setPeriod"
    />
    <NumberField
      v-if="mapping.period"
      :model-value="mapping.block"
      label="Block (rows)"
      placeholder="none"
      help="The pattern restarts after this many rows."
      :range="ROWS"
      @update:model-value="draft.choose({ block: $event })"
    />
  </div>
</template>
