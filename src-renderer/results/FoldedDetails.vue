<script setup lang="ts">
import { ref, watch } from 'vue'
import type { Details } from '../../src-core/presentation/sheet'
import SheetContents from './SheetContents.vue'

/** It starts open if a warning points to it. Its plots are drawn only while it is open. */
const props = defineProps<{ details: Details; isFlagged: boolean }>()
const isOpen = ref(props.isFlagged)
watch(
  () => props.isFlagged,
  (isFlagged) => (isOpen.value = isFlagged)
)
</script>

<template>
  <details :open="isOpen" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary>{{ details.title }}<span v-if="isFlagged" class="flag"> ⚠ A warning points here</span></summary>
    <div v-if="isOpen" class="stack"><SheetContents :contents="details" /></div>
  </details>
</template>

<style scoped>
details {
  border-top: 1px solid var(--line);
}
summary {
  padding-block: 0.55rem;
  color: var(--text);
  font-weight: 600;
}
.flag {
  margin-left: 0.6rem;
  color: var(--warning);
  font-size: 0.9rem;
  font-weight: 400;
}
.stack {
  padding-bottom: 0.75rem;
}
</style>
