<script setup lang="ts">
import type { Fact } from '../../src-core/presentation/sheet'

defineProps<{ facts: Fact[] }>()
</script>

<template>
  <dl v-if="facts.length > 0" class="card">
    <div v-for="{ label, value, help } in facts" :key="label" :title="help">
      <dt class="small explained">{{ label }}</dt>
      <dd>{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: flex;
  flex-wrap: wrap;
  gap: 0.55rem 2.2rem;
  align-content: start;
}
dd {
  font-variant-numeric: tabular-nums;
  overflow-wrap: anywhere;
}
</style>
