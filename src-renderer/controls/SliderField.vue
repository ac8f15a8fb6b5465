<script setup lang="ts">
import { computed } from 'vue'
import type { Range } from '../../src-core/limits'
import NumberField from './NumberField.vue'

/** The slider covers the useful span. The box beside it takes the whole allowed range. */
const props = defineProps<{
  label: string
  help: string
  range: Range
  span: [from: number, to: number]
  step?: number
}>()
const model = defineModel<number>({ required: true })

// Without a step the slider is logarithmic.
const toPosition = (value: number): number => (props.step ? value : Math.log10(value))
const position = computed({
  get: () => toPosition(model.value),
  set: (at) => (model.value = props.step ? at : Number((10 ** at).toPrecision(2)))
})
</script>

<template>
  <NumberField v-model="model" class="slider" :label="label" :help="help" :range="range">
    <input
      v-model.number="position"
      type="range"
      :aria-label="`${label}, slider`"
      :aria-valuetext="String(model)"
      :min="toPosition(span[0])"
      :max="toPosition(span[1])"
      :step="step ?? 0.05"
    />
  </NumberField>
</template>

<style scoped>
.slider {
  grid-template-columns: 1fr 5.2rem;
  align-items: center;
}
.slider :deep(input[type='number']) {
  min-height: 1.9rem;
  text-align: right;
}
input[type='range'] {
  grid-column: 1 / -1;
  height: 1.5rem;
  margin: 0;
}
</style>
