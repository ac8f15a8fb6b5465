<script setup lang="ts">
import { computed } from 'vue'
import { perRole, ROLES, type MappingChoices, type Role } from '../../../src-core/importing/mapping'
import type { Preview } from '../../../src-core/importing/preview'
import { STATES } from '../../../src-core/values'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'
import { STATE_NAMES, stateOptions } from './state-options'
import TypedField from './TypedField.vue'

// Which values of the state's column or axis mean which state. A few are picked one by one, and many are typed.

const MOST_PICKED = 6

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const mapping = computed(() => props.preview.mapping)
const meanings = computed(() => ({ ...mapping.value.stateValues, ...draft.choices.stateValues }))
const values = computed(() => {
  const all = props.preview.columns.find(({ name }) => name === mapping.value.stateColumn)?.values
  return all && all.length <= MOST_PICKED ? all : null
})

function stateOf(value: string): Role | null {
  return (
    ROLES.find((role) => meanings.value[role].some((each) => each.toLowerCase() === value.toLowerCase())) ??
    null
  )
}

function listed(text: string): string[] {
  return text
    .split(',')
    .map((value) => value.trim())
    .filter(Boolean)
}

/** Of two values, the other one takes the other state. */
function pick(value: string, state: Role | null): Promise<void> {
  const all = values.value ?? []
  const other = all.length === 2 && STATES.includes(state as 'plus') && STATES.find((each) => each !== state)
  const stateValues = perRole((role) =>
    all.filter((each) => (each === value ? state : other || stateOf(each)) === role)
  )
  return draft.choose({ stateValues })
}

/** A value means one state only, so giving it to this one takes it from the others. */
function readValues(state: Role, text: string): MappingChoices {
  const own = listed(text)
  return {
    stateValues: perRole((role) =>
      role === state ? own : meanings.value[role].filter((each) => !own.includes(each))
    )
  }
}

function readQubitValues(qubit: number, state: Role, text: string): MappingChoices {
  const { qubitValues = [] } = mapping.value
  return { qubitValues: qubitValues.with(qubit, { ...qubitValues[qubit], [state]: listed(text) }) }
}
</script>

<template>
  <template v-if="mapping.qubitValues">
    <template v-for="(own, qubit) in mapping.qubitValues" :key="qubit">
      <TypedField
        v-for="state in STATES"
        :key="state"
        :label="`Signal ${qubit + 1}: ${STATE_NAMES[state].toLowerCase()}`"
        :help="`The values of ${mapping.stateColumn} that mean this state of this qubit`"
        :text="own[state].join(', ')"
        :read="(text) => readQubitValues(qubit, state, text)"
      />
    </template>
  </template>
  <template v-else-if="values">
    <SelectField
      v-for="value in values"
      :key="value"
      :model-value="stateOf(value)"
      :label="`${mapping.stateColumn} = ${value} means`"
      :options="stateOptions('Not used')"
      @update:model-value="pick(value, $event)"
    />
  </template>
  <template v-else>
    <TypedField
      v-for="role in ROLES"
      :key="role"
      :label="STATE_NAMES[role]"
      :help="`The values of ${mapping.stateColumn} that mean this state`"
      :text="meanings[role].join(', ')"
      :read="(text) => readValues(role, text)"
    />
  </template>
</template>
