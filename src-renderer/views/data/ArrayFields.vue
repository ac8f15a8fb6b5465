<script setup lang="ts">
import { computed } from 'vue'
import type { Preview } from '../../../src-core/importing/preview'
import { squeezed } from '../../../src-core/importing/source'
import SelectField from '../../controls/SelectField.vue'
import { useDraft } from '../../stores/draft'

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const arrays = computed(() => props.preview.files[0].arrays)

// Other arrays have other columns, so every choice about those is dropped.
const chosen = computed({
  get: () => props.preview.mapping.arrays,
  set: (names) => draft.choose({ arrays: names }, false)
})

const axes = computed((): [number | null, string][] => {
  const shapes = arrays.value.filter(({ name }) => chosen.value.includes(name)).map(squeezed)
  const shape = shapes.reduce((widest, each) => (each.length > widest.length ? each : widest), [])
  return shape.length < 2
    ? []
    : [
        [null, 'None'],
        ...shape.map((length, axis): [number, string] => [axis, `Axis ${axis}, of length ${length}`])
      ]
})
</script>

<template>
  <fieldset class="field">
    <legend>Arrays</legend>
    <div class="list">
      <label v-for="{ name, shape, kind } in arrays" :key="name" class="check" :title="`${name}: ${kind}`">
        <input v-model="chosen" type="checkbox" :value="name" />
        <span class="grow name"
          ><span class="small truncated">{{ name.replace(/[^/]*$/, '') }}</span
          ><span class="truncated">{{ name.split('/').at(-1) }}</span></span
        >
        <span class="small">{{ shape.join('×') }}</span>
      </label>
    </div>
  </fieldset>
  <SelectField
    v-if="axes.length > 0"
    :model-value="draft.choices.columnAxis ?? preview.mapping.columnAxis"
    label="Axis that holds the columns"
    help="Usually the axis of I and Q. The other axes become rows, numbered in the columns axis0, axis1, …"
    :options="axes"
    @update:model-value="draft.choose({ arrays: draft.choices.arrays, columnAxis: $event }, false)"
  />
</template>

<style scoped>
.name {
  line-height: 1.2;
  padding-block: 0.2rem;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}
.list {
  max-height: 10rem;
  padding: 0 0.5rem;
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
</style>
