<script setup lang="ts">
import { computed } from 'vue'
import { sheetOf } from '../../src-core/presentation/sheets'
import type { Entry } from '../../src-core/project/items'
import ItemHeader from '../results/ItemHeader.vue'
import SheetView from '../results/SheetView.vue'
import { useItem } from '../results/use-item'

/** A result that sums up several calibrations, and has no settings of its own. */
const props = defineProps<{ entry: Entry }>()
const item = useItem(() => props.entry.id)
const sheet = computed(() => item.value && sheetOf(item.value))
</script>

<template>
  <div class="stack">
    <ItemHeader :entry="entry" />
    <SheetView v-if="sheet" :sheet="sheet" />
  </div>
</template>
