<script setup lang="ts">
import type { Entry } from '../../src-core/project/items'
import ItemHeader from '../results/ItemHeader.vue'
import SheetView from '../results/SheetView.vue'
import { useSheet } from '../results/use-item'

/** A result that sums up several calibrations, and has no settings of its own. */
const props = defineProps<{ entry: Entry }>()
const sheet = useSheet(() => props.entry.id)
</script>

<template>
  <div class="stack">
    <ItemHeader :entry="entry" />
    <SheetView v-if="sheet" :sheet="sheet" />
  </div>
</template>
