<script setup lang="ts">
import { computed, ref } from 'vue'
import {
  ROLES,
  type ColumnGroup,
  type Mapping,
  type Role,
  type StateValues
} from '../../../src-core/importing/mapping'
import type { Preview } from '../../../src-core/importing/preview'
import { HELP } from '../../../src-core/presentation/glossary'
import { STATES } from '../../../src-core/values'
import CheckField from '../../controls/CheckField.vue'
import SelectField from '../../controls/SelectField.vue'
import TextField from '../../controls/TextField.vue'
import { useDraft } from '../../stores/draft'
import ColumnGroups from './ColumnGroups.vue'

const SOURCES: [Mapping['labels'], string][] = [
  ['column', 'In a column'],
  ['columns', 'Columns for each state'],
  ['files', 'A file for each state'],
  ['none', 'None']
]
const ROLE_NAMES: Record<Role, string> = { minus: '− (0)', plus: '+ (1)', third: 'Third' }
const FILE_ROLES: [Role | null, string][] = [
  ...ROLES.map((role): [Role, string] => [role, `${ROLE_NAMES[role]} state`]),
  [null, 'Not used']
]

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const mapping = computed(() => props.preview.mapping)
const suggestions = computed(
  () => props.preview.columns.find(({ name }) => name === mapping.value.stateColumn)?.values
)
const stateColumns = computed(() => ({ ...mapping.value.stateColumns, ...draft.choices.stateColumns }))
const stateValues = computed(() => ({ ...mapping.value.stateValues, ...draft.choices.stateValues }))

function setSource(labels: Mapping['labels']): Promise<void> {
  return draft.choose({
    labels,
    stateColumn: undefined,
    stateValues: undefined,
    qubitValues: undefined,
    stateColumns: undefined,
    fileStates: undefined,
    plusPeak: undefined
  })
}

function listed(text: string): string[] {
  return text
    .split(',')
    .map((value) => value.trim())
    .filter(Boolean)
}

function setQubitValues(qubit: number, values: StateValues): Promise<void> {
  return draft.choose({ qubitValues: mapping.value.qubitValues?.with(qubit, values) })
}

function setValues(role: Role, text: string): Promise<void> {
  const values = listed(text)
  // A value means one state only, so giving it to this one takes it from the others.
  const others = Object.fromEntries(
    ROLES.map((each) => [each, stateValues.value[each].filter((value) => !values.includes(value))])
  )
  return draft.choose({ stateColumn: mapping.value.stateColumn, stateValues: { ...others, [role]: values } })
}

function setColumns(role: Role, groups: ColumnGroup[]): Promise<void> {
  return draft.choose({ stateColumns: { ...stateColumns.value, [role]: groups } })
}

const wantsThird = ref(false)
const hasThird = computed(() => wantsThird.value || stateColumns.value.third.length > 0)

function setThird(wanted: boolean): void {
  wantsThird.value = wanted
  if (!wanted) void setColumns('third', [])
}

function setFile(file: number, role: Role | null): Promise<void> {
  return draft.choose({
    fileStates: draft.names.map((_, i) => (i === file ? role : (mapping.value.fileStates[i] ?? null)))
  })
}
</script>

<template>
  <SelectField
    :model-value="mapping.labels"
    label="State labels"
    :help="HELP.states"
    :options="SOURCES"
    @update:model-value="setSource"
  />
  <template v-if="mapping.labels === 'column'">
    <SelectField
      :model-value="mapping.stateColumn"
      label="State column"
      :options="preview.columns.map(({ name }) => [name, name])"
      @update:model-value="
        draft.choose({ stateColumn: $event, stateValues: undefined, qubitValues: undefined })
      "
    />
    <div v-for="(own, qubit) in mapping.qubitValues" :key="qubit" class="pair">
      <TextField
        v-for="state in STATES"
        :key="state"
        :model-value="own[state].join(',')"
        :label="`Qubit ${qubit + 1}: ${ROLE_NAMES[state]}`"
        help="The values of the state column that mean this state of this qubit"
        @update:model-value="setQubitValues(qubit, { ...own, [state]: listed($event) })"
      />
    </div>
    <div v-if="!mapping.qubitValues" class="pair">
      <TextField
        v-for="role in ROLES"
        :key="role"
        :model-value="stateValues[role].join(',')"
        :label="ROLE_NAMES[role]"
        help="The values of the state column that mean this state"
        :suggestions="suggestions"
        @update:model-value="setValues(role, $event)"
      />
    </div>
  </template>
  <template v-else-if="mapping.labels === 'columns'">
    <ColumnGroups
      v-for="role in hasThird ? ROLES : STATES"
      :key="role"
      :label="`${ROLE_NAMES[role]} state`"
      :groups="stateColumns[role]"
      :preview="preview"
      @change="setColumns(role, $event)"
    />
    <CheckField
      v-if="draft.purpose === 'calibration'"
      :model-value="hasThird"
      label="A third state"
      @update:model-value="setThird"
    />
  </template>
  <template v-else-if="mapping.labels === 'files'">
    <SelectField
      v-for="(name, file) in draft.names"
      :key="file"
      :model-value="mapping.fileStates[file] ?? null"
      :label="name"
      :options="FILE_ROLES"
      @update:model-value="setFile(file, $event)"
    />
  </template>
  <SelectField
    v-else-if="draft.purpose === 'calibration'"
    :model-value="mapping.plusPeak"
    label="Which peak is +"
    :options="[
      ['high', 'The higher signal'],
      ['low', 'The lower signal']
    ]"
    @update:model-value="draft.choose({ plusPeak: $event })"
  />
</template>
