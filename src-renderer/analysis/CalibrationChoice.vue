<script setup lang="ts">
import { computed, ref } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import { CALIBRATION, chipOf, runsAmong } from '../../src-core/items'
import { times } from '../../src-core/numerics/arrays'
import { useProject } from '../stores/project'
import { calibrationsOf, type Form, type FormData } from './form'
import CheckField from '../controls/CheckField.vue'
import SelectField from '../controls/SelectField.vue'
import ItemChoice from '../shell/ItemChoice.vue'

const props = defineProps<{ form: Form; data?: FormData }>()
const emit = defineEmits<{ change: [calibrations: number[]] }>()
const project = useProject()

const taken = computed(() => ANALYSES[props.form.kind].calibrations)
const available = computed(() => project.ofKind(CALIBRATION))
const options = computed(() => available.value.map(({ id, name }): [number, string] => [id, name]))
const chosen = computed(() => calibrationsOf(props.form, props.data))
const summary = computed(() => props.data?.summary)

/** A chip is one choice, and its calibrations go to the qubits of their names. */
const choices = computed((): [ids: string, name: string][] => {
  const latest = new Map(available.value.map((each) => [each.inputs[0], each]))
  const chips = [...latest].flatMap(([parent, { id }]): [string, string][] => {
    const chip = chipOf(project.entries, id).map((each) => each.id)
    return chip.length > 0 ? [[chip.join(), `${project.entry(parent)?.name}: all ${chip.length} qubits`]] : []
  })
  return [
    ...(taken.value?.count === 'each-qubit' ? chips : []),
    ...options.value.map(([id, name]): [string, string] => [String(id), name]),
    ...(taken.value?.isOptional ? [['', 'None'] as [string, string]] : [])
  ]
})
const ticks = computed(() =>
  ANALYSES[props.form.kind].data?.isSeries
    ? runsAmong(project.entries).map(({ ids, name }) => ({ ids, label: name, figure: '', depth: 0 }))
    : available.value.map(({ id, name, glance }) => ({
        ids: [id],
        label: name,
        figure: glance?.figure ?? '',
        depth: 0
      }))
)
const isByHand = ref(false)
const choice = computed(() => {
  const holdsAll = ([ids]: [string, string]): boolean =>
    chosen.value.every((id) => ids.split(',').includes(String(id)))
  const wanted =
    chosen.value.length > 1
      ? choices.value.find((each) => each[0].includes(',') && holdsAll(each))?.[0]
      : chosen.value.join()
  return isByHand.value ? undefined : wanted
})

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
  isByHand.value = isForEach
  emit('change', !isForEach ? [first] : chosen.value.length > 1 ? chosen.value : times(count, () => first))
}
</script>

<template>
  <p
    v-if="options.length === 0 && (!taken?.isOptional || (taken.count === 'several' && !data))"
    class="message warning"
  >
    This needs a calibration. Import calibration shots or a calibration file first.
  </p>
  <ItemChoice
    v-else-if="taken?.count === 'several'"
    :model-value="chosen"
    :label="taken.label ?? 'Calibrations'"
    :choices="ticks"
    @update:model-value="emit('change', $event)"
  />
  <template v-else-if="options.length > 0">
    <SelectField
      v-if="choice !== undefined"
      :model-value="choice"
      :label="taken?.label ?? 'Calibration'"
      :options="choices"
      @update:model-value="emit('change', $event ? $event.split(',').map(Number) : [])"
    />
    <SelectField
      v-for="(id, n) in choice === undefined ? chosen : []"
      :key="n"
      :model-value="id"
      :label="labelOf(n)"
      :options="options"
      @update:model-value="emit('change', chosen.with(n, $event))"
    />
    <template
      v-if="
        choice === undefined || (options.length > 1 && chosen.length > 0 && taken?.count === 'each-qubit')
      "
    >
      <CheckField
        :model-value="choice === undefined"
        label="Choose one for each qubit"
        @update:model-value="chooseForEach"
      />
      <!-- With a file for each qubit, the number of calibrations says how many files make a record. -->
      <div v-if="choice === undefined && !summary?.sources.length" class="pair">
        <button type="button" @click="emit('change', [...chosen, chosen[0]])">One more</button>
        <button type="button" @click="emit('change', chosen.slice(0, -1))">One fewer</button>
      </div>
    </template>
  </template>
</template>
