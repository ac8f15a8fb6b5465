<script setup lang="ts">
import { computed } from 'vue'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { times } from '../../src-core/numerics/arrays'
import CheckField from '../controls/CheckField.vue'
import SelectField from '../controls/SelectField.vue'
import { useProject } from '../stores/project'
import { useSteps, type StepSettings, type Use } from '../stores/steps'

const props = defineProps<{ use: Use; data?: DatasetSummary | null }>()
const settings = defineModel<StepSettings>({ required: true })
const [steps, project] = [useSteps(), useProject()]

const available = computed(() =>
  project.ofKinds('calibration').map(({ id, name }): [number, string] => [id, name])
)
const chosen = computed(() => steps.calibrationsFor(props.use, settings.value))

/** By its column where it has one. Labs count qubits from 0 or from 1, so a bare qubit number would mislead. */
function labelOf(n: number): string {
  if (chosen.value.length === 1) return 'Calibration'
  if (props.data?.qubits?.length === chosen.value.length) return `Calibration for ${props.data.qubits[n]}`
  const columns = props.data?.mapping.signal ?? []
  return `Calibration for ${columns.length === chosen.value.length ? columns[n].join(', ') : `outcome ${n + 1} of ${chosen.value.length}`}`
}

function chooseForEach(isForEach: boolean): void {
  const [first] = chosen.value
  const count = Math.max(2, props.data?.qubits?.length ?? (props.use.joint ? 0 : (props.data?.parts ?? 0)))
  const siblings = steps.siblingsOf(first)
  settings.value.calibrations = !isForEach
    ? [first]
    : siblings.length === count
      ? siblings
      : times(count, () => first)
}
</script>

<template>
  <p v-if="available.length === 0" class="message warning">
    This needs a calibration. Import calibration shots or a calibration file first.
  </p>
  <template v-else>
    <SelectField
      v-for="(id, n) in chosen"
      :key="n"
      :model-value="id"
      :label="labelOf(n)"
      :options="available"
      @update:model-value="settings.calibrations = chosen.with(n, $event)"
    />
    <template v-if="use.purpose === 'records' || use.joint">
      <CheckField
        :model-value="chosen.length > 1"
        label="One for each qubit"
        @update:model-value="chooseForEach"
      />
      <!-- With a file for each qubit, the number of calibrations says how many files make a record. -->
      <div v-if="chosen.length > 1 && (!data || data.sources.length === 0)" class="pair">
        <button type="button" @click="settings.calibrations = [...chosen, chosen[0]]">One more</button>
        <button type="button" @click="settings.calibrations = chosen.slice(0, -1)">One fewer</button>
      </div>
    </template>
  </template>
</template>
