<script setup lang="ts" generic="T extends number | null">
import { useId } from 'vue'
import type { Range } from '../../src-core/limits'

/** With a placeholder the field may be left empty, which gives null. */
const props = defineProps<{
  label: string
  range: Omit<Range, 'label'>
  help?: string
  placeholder?: string
}>()
const model = defineModel<T>({ required: true })
const id = useId()

function commit({ target }: Event): void {
  const input = target as HTMLInputElement
  if (input.reportValidity())
    model.value = (input.value === '' && props.placeholder ? null : input.valueAsNumber) as T
}
</script>

<template>
  <div class="field" :title="help">
    <label :for="id">{{ label }}</label>
    <input
      :id="id"
      type="number"
      :value="model"
      :min="range.min"
      :max="range.max"
      :step="range.whole ? 1 : 'any'"
      :required="!placeholder"
      :placeholder="placeholder"
      @change="commit"
    />
    <slot />
  </div>
</template>
