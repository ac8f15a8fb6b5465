<script setup lang="ts">
import type { Purpose } from '../../src-core/importing/mapping'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { RANGES } from '../../src-core/limits'
import { FILTER_HELP, HELP, MODEL_HELP } from '../../src-core/presentation/glossary'
import type { FilterChoice } from '../../src-core/traces/study'
import type { State } from '../../src-core/values'
import CheckField from '../controls/CheckField.vue'
import NumberField from '../controls/NumberField.vue'
import SelectField from '../controls/SelectField.vue'
import type { StepSettings } from '../stores/steps'
import CalibrationChoice from './CalibrationChoice.vue'

const PREPARATION_HELP =
  "Assumes that calibration shots in the other state's peak were prepared wrongly, and that the experiment does not share that error."

defineProps<{ purpose: Purpose; data?: DatasetSummary | null }>()
const settings = defineModel<StepSettings>({ required: true })

function setFlip(state: State, chance: number | null): void {
  const { decoding } = settings.value
  decoding.flips =
    chance === null ? null : { minus: chance, plus: chance, ...decoding.flips, [state]: chance }
}
</script>

<template>
  <template v-if="purpose === 'calibration'">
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
    <NumberField v-model="settings.fit.seed" label="Seed" :range="RANGES.seed" :help="HELP.seed" />
  </template>
  <template v-else>
    <CalibrationChoice v-model="settings" :purpose="purpose" :data="data" />
    <template v-if="purpose === 'records'">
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
    <template v-else>
      <CheckField
        v-model="settings.estimation.removePreparationError"
        label="Remove preparation error"
        :help="PREPARATION_HELP"
      />
      <CheckField
        v-model="settings.estimation.flipSign"
        label="|0⟩ gives +1"
        help="Report s = P(−) − P(+) instead of P(+) − P(−)."
      />
    </template>
  </template>
</template>
