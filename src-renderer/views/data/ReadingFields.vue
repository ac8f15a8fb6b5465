<script setup lang="ts">
import { computed } from 'vue'
import type { BinForm, Mapping } from '../../../src-core/importing/mapping'
import { positionsText } from '../../../src-core/importing/positions'
import type { Preview } from '../../../src-core/importing/preview'
import { formatDuration } from '../../../src-core/shots/durations'
import CheckField from '../../controls/CheckField.vue'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'
import StateValues from './StateValues.vue'
import { readCalibrationPoints, readSampleTime, readTotalShots } from './typed-choices'
import TypedField from './TypedField.vue'

// What the roles leave open. Each field appears only with the role that raises its question.

const BINS: [BinForm, string][] = [
  ['centres', 'Centres'],
  ['edges', 'Edges'],
  ['left', 'Left edges'],
  ['right', 'Right edges'],
  ['bounds', 'Left and right edges']
]
const PEAKS: [Mapping['plusPeak'], string][] = [
  [null, 'Not known'],
  ['high', 'The higher signal'],
  ['low', 'The lower signal']
]
const PHASES: [NonNullable<Mapping['polar']>, string][] = [
  ['rad', 'Radians'],
  ['deg', 'Degrees']
]

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const mapping = computed(() => props.preview.mapping)
const isUnlabelled = computed(() => mapping.value.labels === 'none')
const isOneMix = computed(() => {
  const { signal, by, basis, sequence, calibrationPoints } = mapping.value
  return signal.length > 0 && !(by ?? basis ?? sequence ?? calibrationPoints)
})
const hasQubits = computed(() => draft.summary?.axes.some(({ role, size }) => role === 'qubit' && size > 1))
</script>

<template>
  <div class="fields">
    <StateValues v-if="mapping.labels === 'column' && mapping.stateColumn" :preview="preview" />
    <SelectField
      v-if="isUnlabelled && (mapping.plusPeak || isOneMix)"
      :model-value="mapping.plusPeak"
      label="Which peak is + (1)"
      help="With this, a mix of both states can be calibrated without labels."
      :options="PEAKS"
      @update:model-value="draft.choose({ plusPeak: $event })"
    />
    <TypedField
      v-if="isUnlabelled && (mapping.by !== null || mapping.calibrationPoints)"
      label="Calibration points"
      placeholder="none, or e.g. -2,-1"
      help="The positions, from 0, of the points prepared in 0, 1 and perhaps 2. The last two are -2,-1. For two qubits at once, give those of 00 and 11, or of 00, 01, 10 and 11."
      :text="mapping.calibrationPoints ? positionsText(mapping.calibrationPoints) : ''"
      :read="readCalibrationPoints"
    />
    <template v-if="mapping.content === 'histogram'">
      <SelectField
        :model-value="mapping.bins"
        label="The bins are given by"
        :options="BINS"
        @update:model-value="draft.choose({ bins: $event })"
      />
      <TypedField
        label="Shots a state, for densities"
        placeholder="from the counts"
        :text="String(mapping.totalShots ?? '')"
        :read="readTotalShots"
      />
    </template>
    <SelectField
      v-if="mapping.polar"
      :model-value="mapping.polar"
      label="The phase is in"
      :options="PHASES"
      @update:model-value="draft.choose({ polar: $event })"
    />
    <TypedField
      v-if="mapping.timeAxis !== undefined"
      label="Sample time"
      placeholder="e.g. 20 ns"
      help="The time from one sample to the next. Left empty, it is taken from the file's times."
      :text="mapping.sampleTime ? formatDuration(mapping.sampleTime) : ''"
      :read="readSampleTime"
    />
    <CheckField
      v-if="mapping.joint || (isUnlabelled && hasQubits)"
      class="wide"
      :model-value="mapping.joint ?? false"
      label="The qubits were read together, shot by shot"
      help="Their joint states and correlations are then estimated too."
      @update:model-value="draft.choose({ joint: $event || undefined })"
    />
  </div>
</template>

<style scoped>
.fields:not(:has(*)) {
  display: none;
}
</style>
