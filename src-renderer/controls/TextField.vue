<script setup lang="ts">
import { useId, useTemplateRef, watch } from 'vue'

defineProps<{ label: string; help?: string; placeholder?: string; problem?: string }>()
const model = defineModel<string>({ required: true })
const id = useId()
watch(useTemplateRef('message'), (message) => message?.scrollIntoView({ block: 'nearest' }))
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
      :aria-describedby="problem && `${id}-problem`"
    />
    <p v-if="problem" :id="`${id}-problem`" ref="message" role="alert" class="message error small">
      {{ problem }}
    </p>
  </div>
</template>
