<script setup lang="ts">
import { useId } from 'vue'

export type Action = [text: string, run: () => unknown]

defineProps<{ label: string; actions: Action[]; disabled?: boolean }>()
const id = useId()
</script>

<template>
  <div>
    <button type="button" :popovertarget="id" :disabled="disabled" :style="{ anchorName: `--${id}` }">
      {{ label }} <span aria-hidden="true">▾</span>
    </button>
    <div :id="id" popover :style="{ positionAnchor: `--${id}` }">
      <button
        v-for="[text, run] in actions"
        :key="text"
        type="button"
        class="quiet"
        :popovertarget="id"
        @click="run"
      >
        {{ text }}
      </button>
    </div>
  </div>
</template>

<style scoped>
[popover] {
  inset: anchor(bottom) anchor(right) auto auto;
  margin: 0.2rem 0 0;
  padding: 0.25rem;
}
[popover] button {
  display: block;
  width: 100%;
  padding: 0.3rem 0.7rem;
  color: inherit;
  text-align: left;
}
</style>
