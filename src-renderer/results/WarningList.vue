<script setup lang="ts">
import type { Warning } from '../../src-core/values'
import { withoutOptions } from '../api'

defineProps<{ warnings: Warning[] }>()
</script>

<template>
  <ul v-if="warnings.length > 0" aria-label="Warnings">
    <li
      v-for="({ code, message }, i) in warnings"
      :key="i"
      class="message"
      :class="code === 'guessed-mapping' ? 'note' : 'warning'"
    >
      {{ withoutOptions(message) }}
    </li>
  </ul>
</template>

<style scoped>
li + li {
  margin-top: 0.3rem;
}
</style>
