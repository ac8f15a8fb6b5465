<script setup lang="ts">
import { useId } from 'vue'

defineProps<{
  label: string
  help?: string
  placeholder?: string
  suggestions?: string[] | null
  problem?: string
}>()
const model = defineModel<string>({ required: true })
const id = useId()
</script>

<template>
  <div class="field" :title="help">
    <label :for="id">{{ label }}</label>
    <input
      :id="id"
      v-model.lazy="model"
      type="text"
      :placeholder="placeholder"
      :aria-invalid="Boolean(problem)"
      :list="suggestions ? `${id}-list` : undefined"
    />
    <p v-if="problem" role="alert" class="message error small">{{ problem }}</p>
    <datalist v-if="suggestions" :id="`${id}-list`">
      <option v-for="value in suggestions" :key="value" :value="value" />
    </datalist>
  </div>
</template>
