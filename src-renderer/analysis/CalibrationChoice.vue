<script setup lang="ts">
import { computed } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import { CALIBRATION } from '../../src-core/items'
import { times } from '../../src-core/numerics/arrays'
import CheckField from '../controls/CheckField.vue'
import SelectField from '../controls/SelectField.vue'
import ItemChoice from '../shell/ItemChoice.vue'
import { useProject } from '../stores/project'
import { calibrationsOf, takesOneForEachQubit, type Form, type FormData } from './form'

const props = defineProps<{ form: Form; data?: FormData }>()
const emit = defineEmits<{ change: [calibrations: number[]] }>()
const project = useProject()

const taken = computed(() => ANALYSES[props.form.kind].calibrations)
const available = computed(() => project.ofKind(CALIBRATION))
const options = computed(() => available.value.map(({ id, name }): [number, string] => [id, name]))
const chosen = computed(() => calibrationsOf(props.form, props.data))
const summary = computed(() => props.data?.summary)

/** By its column where it has one. Labs count qubits from 0 or from 1, so a bare qubit number would mislead. */
function labelOf(n: number): string {
  const { length } = chosen.value
  if (length === 1) return 'Calibration'
  if (summary.value?.qubits?.length === length) return `Calibration for ${summary.value.qubits[n]}`
  const columns = summary.value?.mapping.signal ?? []
  return `Calibration for ${columns.length === length ? columns[n].join(', ') : `outcome ${n + 1} of ${length}`}`
}

function chooseForEach(isForEach: boolean): void {
  const [first] = chosen.value
  const count = Math.max(
    2,
    summary.value?.qubits?.length ?? (props.data?.mapping.joint ? 0 : (summary.value?.parts ?? 0))
  )
  const siblings = project.siblingsOf(first)
  emit('change', !isForEach ? [first] : siblings.length === count ? siblings : times(count, () => first))
}
</script>

<template>
  <template v-if="taken?.count === 'optional'">
    <SelectField
      v-if="options.length > 0"
      :model-value="chosen.at(0) ?? null"
      :label="taken.label ?? 'Calibration'"
      :options="[[null, 'None'], ...options]"
      @update:model-value="emit('change', $event === null ? [] : [$event])"
    />
  </template>
  <p v-else-if="options.length === 0" class="message warning">
    This needs a calibration. Import calibration shots or a calibration file first.
  </p>
  <ItemChoice
    v-else-if="taken?.count === 'several'"
    :model-value="chosen"
    :label="taken.label ?? 'Calibrations'"
    :choices="
      available.map(({ id, name, glance }) => ({
        ids: [id],
        label: name,
        figure: glance?.figure ?? '',
        depth: 0
      }))
    "
    @update:model-value="emit('change', $event)"
  />
  <template v-else>
    <SelectField
      v-for="(id, n) in chosen"
      :key="n"
      :model-value="id"
      :label="labelOf(n)"
      :options="options"
      @update:model-value="emit('change', chosen.with(n, $event))"
    />
    <template v-if="takesOneForEachQubit(form.kind, data)">
      <CheckField
        :model-value="chosen.length > 1"
        label="One for each qubit"
        @update:model-value="chooseForEach"
      />
      <!-- With a file for each qubit, the number of calibrations says how many files make a record. -->
      <div v-if="chosen.length > 1 && !summary?.sources.length" class="pair">
        <button type="button" @click="emit('change', [...chosen, chosen[0]])">One more</button>
        <button type="button" @click="emit('change', chosen.slice(0, -1))">One fewer</button>
      </div>
    </template>
  </template>
</template>
