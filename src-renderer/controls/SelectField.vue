<script setup lang="ts" generic="T">
import { computed, useId } from 'vue'

const props = defineProps<{
  label: string
  options: [value: NoInfer<T>, text: string][]
  help?: string
  hideLabel?: boolean
}>()
const model = defineModel<T>({ required: true })
const id = useId()
const index = computed({
  get: () => props.options.findIndex(([value]) => value === model.value),
  set: (chosen) => (model.value = props.options[chosen][0])
})
</script>

<template>
  <div class="field" :title="help">
    <label :for="id" :class="{ 'visually-hidden': hideLabel }">{{ label }}</label>
    <select :id="id" v-model="index">
      <option v-if="index < 0" :value="-1" disabled>Choose…</option>
      <option v-for="([, text], i) in options" :key="i" :value="i">{{ text }}</option>
    </select>
  </div>
</template>
