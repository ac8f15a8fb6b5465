<script setup lang="ts">
import type { DatasetSummary } from '../../src-core/importing/summary'
import { RANGES } from '../../src-core/limits'
import { FILTER_HELP, HELP, MODEL_HELP } from '../../src-core/presentation/glossary'
import type { FilterChoice } from '../../src-core/traces/study'
import type { State } from '../../src-core/values'
import CheckField from '../controls/CheckField.vue'
import NumberField from '../controls/NumberField.vue'
import SelectField from '../controls/SelectField.vue'
import { useSteps, type StepSettings, type Use } from '../stores/steps'
import CalibrationChoice from './CalibrationChoice.vue'
import EstimateFields from './EstimateFields.vue'

defineProps<{ use: Use; data?: DatasetSummary | null }>()
const settings = defineModel<StepSettings>({ required: true })
const steps = useSteps()

function setFlip(state: State, chance: number | null): void {
  const { decoding } = settings.value
  decoding.flips =
    chance === null ? null : { minus: chance, plus: chance, ...decoding.flips, [state]: chance }
}
</script>

<template>
  <template v-if="use.purpose === 'calibration'">
    <SelectField
      v-if="data?.mapping.timeAxis !== undefined"
      v-model="settings.fit.filter"
      label="Filter"
      :help="FILTER_HELP[settings.fit.filter]"
      :options="Object.keys(FILTER_HELP).map((name) => [name as FilterChoice, name])"
    />
    <SelectField
      v-model="settings.fit.model"
      label="Model"
      :help="MODEL_HELP[settings.fit.model]"
      :options="Object.keys(MODEL_HELP).map((name) => [name, name])"
    />
    <NumberField
      v-if="data?.mapping.herald"
      v-model="settings.fit.heraldKeep"
      label="Share to keep"
      placeholder="all in ground"
      :range="RANGES.heraldKeep"
      :help="HELP.heraldKeep"
    />
    <NumberField v-model="settings.fit.seed" label="Seed" :range="RANGES.seed" :help="HELP.seed" />
  </template>
  <template v-else>
    <CalibrationChoice v-if="!use.calibrationPoints" v-model="settings" :use="use" :data="data" />
    <template v-if="use.purpose === 'records'">
      <NumberField
        v-model="settings.decoding.encodingError"
        label="Encoding error η"
        :range="RANGES.encodingError"
        :help="HELP.encodingError"
      />
      <CheckField
        v-model="settings.decoding.repeated"
        label="Repeated readouts"
        help="The outcomes of a record are consecutive readouts of one qubit, which may flip between them."
      />
      <template v-if="settings.decoding.repeated">
        <NumberField
          :model-value="settings.decoding.flips?.minus ?? null"
          label="Flip − → +"
          placeholder="fitted"
          :range="RANGES.flipProbability"
          :help="HELP.flips"
          @update:model-value="setFlip('minus', $event)"
        />
        <NumberField
          :model-value="settings.decoding.flips?.plus ?? null"
          label="Flip + → −"
          placeholder="fitted"
          :range="RANGES.flipProbability"
          :help="HELP.flips"
          @update:model-value="setFlip('plus', $event)"
        />
      </template>
    </template>
    <EstimateFields
      v-else
      v-model="settings.estimation"
      :use="use"
      :calibration="steps.calibrationsFor(use, settings)[0]"
    />
  </template>
</template>
