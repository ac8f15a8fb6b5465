<script setup lang="ts">
import { computed } from 'vue'
import type { Purpose } from '../../src-core/data/mapping'
import { RANGES } from '../../src-core/limits'
import { times } from '../../src-core/numerics/arrays'
import { HELP, MODEL_HELP } from '../../src-core/presentation/glossary'
import type { State } from '../../src-core/values'
import CheckField from '../controls/CheckField.vue'
import NumberField from '../controls/NumberField.vue'
import SelectField from '../controls/SelectField.vue'
import { useProject } from '../stores/project'
import { useSteps } from '../stores/steps'

const PREPARATION_HELP =
  "Assumes that calibration shots in the other state's peak were prepared wrongly, and that the experiment does not share that error."

/** `width` is the number of outcomes in a record. */
const props = defineProps<{ purpose: Purpose; width?: number }>()
const emit = defineEmits<{ calibrations: [] }>()
const [steps, project] = [useSteps(), useProject()]

const available = computed(() =>
  project.ofKinds('calibration').map(({ id, name }): [number, string] => [id, name])
)
const chosen = computed(() => steps.calibrationsFor(props.purpose))

function choose(ids: number[]): void {
  steps.calibrations = ids
  emit('calibrations')
}

/** Starts from the chosen calibration, and takes those after it for the further qubits. */
function chooseForEach(isForEach: boolean): void {
  const first = available.value.findIndex(([id]) => id === chosen.value[0])
  const width = props.width ?? 1
  const start = Math.max(0, Math.min(first, available.value.length - width))
  choose(
    isForEach
      ? times(width, (n) => (available.value[start + n] ?? available.value[first])[0])
      : chosen.value.slice(0, 1)
  )
}

function setFlip(state: State, chance: number | null): void {
  steps.decoding.flips =
    chance === null ? null : { minus: chance, plus: chance, ...steps.decoding.flips, [state]: chance }
}
</script>

<template>
  <template v-if="purpose === 'calibration'">
    <SelectField
      v-model="steps.fit.model"
      label="Model"
      :help="MODEL_HELP[steps.fit.model]"
      :options="Object.keys(MODEL_HELP).map((name) => [name, name])"
    />
    <NumberField v-model="steps.fit.seed" label="Seed" :range="RANGES.seed" :help="HELP.seed" />
  </template>
  <p v-else-if="available.length === 0" class="message warning">
    This needs a calibration. Import calibration shots or a calibration file first.
  </p>
  <template v-else>
    <SelectField
      v-for="(id, n) in chosen"
      :key="n"
      :model-value="id"
      :label="chosen.length > 1 ? `Calibration of qubit ${n + 1}` : 'Calibration'"
      :options="available"
      @update:model-value="choose(chosen.with(n, $event))"
    />
    <template v-if="purpose === 'records'">
      <CheckField
        v-if="(width ?? 1) > 1 || chosen.length > 1"
        :model-value="chosen.length > 1"
        label="One for each qubit"
        @update:model-value="chooseForEach"
      />
      <NumberField
        v-model="steps.decoding.encodingError"
        label="Encoding error η"
        :range="RANGES.encodingError"
        :help="HELP.encodingError"
      />
      <CheckField
        v-model="steps.decoding.repeated"
        label="Repeated readouts"
        help="The outcomes of a record are consecutive readouts of one qubit, which may flip between them."
      />
      <template v-if="steps.decoding.repeated">
        <NumberField
          :model-value="steps.decoding.flips?.minus ?? null"
          label="Flip − → +"
          placeholder="fitted"
          :range="RANGES.flipProbability"
          :help="HELP.flips"
          @update:model-value="setFlip('minus', $event)"
        />
        <NumberField
          :model-value="steps.decoding.flips?.plus ?? null"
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
        v-model="steps.estimation.removePreparationError"
        label="Remove preparation error"
        :help="PREPARATION_HELP"
      />
      <CheckField
        v-model="steps.estimation.flipSign"
        label="|0⟩ gives +1"
        help="Report s = P(−) − P(+) instead of P(+) − P(−)."
      />
    </template>
  </template>
</template>
