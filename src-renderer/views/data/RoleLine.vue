<script setup lang="ts">
import { computed } from 'vue'
import type { Preview } from '../../../src-core/importing/preview'
import { withRole } from '../../../src-core/importing/roles/change'
import { roleLabel, type RoleChange, type RoleRow } from '../../../src-core/importing/roles/row'
import { formatCount, plural } from '../../../src-core/numbers'
import { withUnit } from '../../../src-core/presentation/figure'
import NumberField from '../../controls/NumberField.vue'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'
import { stateOptions } from './state-options'

const props = defineProps<{ row: RoleRow; preview: Preview }>()
const draft = useDraft()

/** Of an array's path, the end tells it from its neighbours. */
const name = computed(() => {
  const { kind, name, unit } = props.row
  return withUnit(kind === 'array' ? name.replace(/^.*\/(?=.)/, '') : name, unit)
})
const size = computed(() => {
  const { kind, name, shape } = props.row
  if (kind === 'file') return kind
  if (kind === 'axis') return `axis of ${formatCount(shape[0])}`
  if (kind !== 'array') return plural(shape[0], kind === 'column' ? 'value' : 'signal')
  const group = name.includes('/') ? `in ${name.split('/').at(-2)}` : kind
  return `${shape.map((length) => formatCount(length)).join(' × ')} ${group}`
})
/** Each of several signals or files can hold one state, unless the states are told apart in another way or there is a sweep. */
const hasState = computed(() => {
  const { labels, by, signal } = props.preview.mapping
  const { state, kind } = props.row
  if (state === undefined) return false
  return labels === 'none'
    ? by === null && (kind === 'file' || signal.length !== 1)
    : labels === (kind === 'file' ? 'files' : 'columns')
})

function change(changed: RoleChange): Promise<void> {
  return draft.replaceChoices(withRole(props.preview, props.row.id, changed))
}
</script>

<template>
  <tr :class="{ muted: row.role === 'unused' }">
    <th scope="row" :title="row.name">
      <div class="name">{{ name }}</div>
      <div class="small">{{ size }}</div>
    </th>
    <td :title="row.head.join(', ')">
      <div class="small head">
        <span v-for="(value, i) in row.head" :key="i" class="truncated">{{
          value.replace(/^-(?=\d)/, '−')
        }}</span>
      </div>
    </td>
    <td class="role">
      <SelectField
        :model-value="row.role"
        :label="`Role of ${row.name}`"
        hide-label
        :options="row.roles.map((role) => [role, roleLabel(role)])"
        @update:model-value="change({ role: $event })"
      />
      <NumberField
        v-if="row.index !== undefined"
        :model-value="row.index"
        :label="`Index along ${row.name}`"
        :range="{ min: 0, max: row.shape[0] - 1, whole: true }"
        @update:model-value="change({ index: $event })"
      />
      <SelectField
        v-if="hasState"
        :model-value="row.state ?? null"
        :label="`State in ${row.name}`"
        hide-label
        :options="stateOptions(preview.mapping.labels === 'files' ? 'Not used' : 'Any state')"
        @update:model-value="change({ state: $event })"
      />
    </td>
  </tr>
</template>

<style scoped>
th,
td {
  padding: 0.25rem 0.7rem 0.25rem 0;
  line-height: 1.2;
  border-bottom: 1px solid var(--line);
}
th {
  font-weight: 400;
  text-align: left;
}
tr:not(.muted) .name {
  font-weight: 600;
}
.name {
  overflow-wrap: anywhere;
}
/* The values that do not fit go to a second line, which is hidden, so that no number is cut short. */
.head {
  display: flex;
  flex-wrap: wrap;
  column-gap: 0.7rem;
  height: 1lh;
  overflow: hidden;
}
.role {
  padding-right: 0.2rem;
}
.role > * + * {
  margin-top: 0.2rem;
}
</style>
