<script setup lang="ts">
import { computed } from 'vue'
import type { ColumnGroup } from '../../../src-core/importing/mapping'
import type { Preview } from '../../../src-core/importing/preview'
import SelectField from '../../controls/SelectField.vue'

const MOST_SHOWN = 20

const props = defineProps<{ label: string; groups: ColumnGroup[]; preview: Preview }>()
const emit = defineEmits<{ change: [groups: ColumnGroup[]] }>()

const names = computed(() =>
  props.preview.columns.filter(({ isText, derived }) => !isText && !derived).map(({ name }) => name)
)
const rows = computed((): (string | null)[][] => {
  const hasBounds = props.preview.mapping.content === 'histogram' && props.preview.mapping.bins === 'bounds'
  const groups: (string | null)[][] = props.groups.length > 0 ? props.groups : [[]]
  return groups.map((group) => (hasBounds && group.length === 2 ? group.toSpliced(1, 0, null) : group))
})
const parts = computed(() => {
  const { content, bins } = props.preview.mapping
  if (content === 'shots') return ['O or I', 'Q']
  return bins === 'bounds'
    ? ['left edge', 'right edge', 'counts']
    : rows.value[0].length === 3
      ? ['position', 'width', 'counts']
      : ['position', 'counts']
})
const unused = computed(() => names.value.filter((name) => !props.groups.flat().includes(name)))

function optionsFor(part: string): [string | null, string][] {
  return [
    ...(part === 'Q' ? [[null, 'no Q'] as [null, string]] : []),
    ...names.value.map((name): [string, string] => [name, name])
  ]
}

function set(row: number, part: number, name: string | null): void {
  const group = parts.value.flatMap((_, i) => (i === part ? name : rows.value[row][i]) ?? [])
  emit('change', props.groups.toSpliced(row, 1, group))
}
</script>

<template>
  <fieldset class="field">
    <legend>{{ label }}: {{ parts.join(', ') }}</legend>
    <div v-for="(group, row) in rows.slice(0, MOST_SHOWN)" :key="row" class="row">
      <div class="pair grow">
        <SelectField
          v-for="(part, i) in parts"
          :key="part"
          :model-value="group.at(i) ?? null"
          :label="`${label}${rows.length > 1 ? ` ${row + 1}` : ''}: ${part}`"
          hide-label
          :options="optionsFor(part)"
          @update:model-value="set(row, i, $event)"
        />
      </div>
      <button
        v-if="rows.length > 1"
        type="button"
        class="quiet"
        :aria-label="`Remove ${label} ${row + 1}`"
        @click="emit('change', groups.toSpliced(row, 1))"
      >
        ×
      </button>
    </div>
    <p v-if="rows.length > MOST_SHOWN" class="small">and {{ rows.length - MOST_SHOWN }} more</p>
    <button
      v-if="groups.length > 0 && unused.length > groups[0].length"
      type="button"
      class="quiet add"
      @click="emit('change', [...groups, unused.slice(0, groups[0].length)])"
    >
      Add a qubit
    </button>
  </fieldset>
</template>

<style scoped>
.add {
  justify-self: start;
  margin-left: -0.5rem;
  color: var(--accent);
}
</style>
