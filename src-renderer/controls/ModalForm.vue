<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

withDefaults(defineProps<{ label: string; title?: string; action: string; canSubmit?: boolean }>(), {
  title: undefined,
  canSubmit: true
})
defineEmits<{ close: []; submit: [] }>()
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value?.showModal())
</script>

<template>
  <dialog ref="dialog" :aria-label="label" @close="$emit('close')">
    <form method="dialog" class="stack" @submit="$emit('submit')">
      <h2>{{ title ?? label }}</h2>
      <slot />
      <div class="pair">
        <button type="button" @click="dialog?.close()">Cancel</button>
        <button class="primary" :disabled="!canSubmit">{{ action }}</button>
      </div>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 30rem;
  padding: 1.2rem;
}
</style>
