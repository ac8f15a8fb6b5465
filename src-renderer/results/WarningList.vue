<script setup lang="ts">
import { helpForWarning } from '../../src-core/manual/places'
import { withRemedies } from '../../src-core/project/warning-remedies'
import { isNote, warningTitle } from '../../src-core/presentation/warning-titles'
import type { Warning } from '../../src-core/values'
import { withoutOptions } from '../api'
import { useHelp } from '../stores/help'

defineProps<{ warnings: Warning[] }>()
const help = useHelp()
</script>

<template>
  <ul v-if="warnings.length > 0" aria-label="Warnings">
    <li
      v-for="(warning, i) in withRemedies(warnings)"
      :key="i"
      class="message"
      :class="isNote(warning) ? 'note' : 'warning'"
    >
      {{ withoutOptions(warning.message) }}
      <a
        :href="helpForWarning(warning)"
        :aria-label="`Explain: ${warningTitle(warning)}`"
        draggable="false"
        @click.prevent="help.open(helpForWarning(warning))"
        @auxclick.prevent
        >Explain</a
      >
    </li>
  </ul>
</template>

<style scoped>
li + li {
  margin-top: 0.3rem;
}
a {
  color: var(--accent);
  text-underline-offset: 0.15em;
}
</style>
