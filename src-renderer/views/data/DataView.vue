<script setup lang="ts">
import { computed } from 'vue'
import EmptyState from '../../shell/EmptyState.vue'
import { useDraft } from '../../stores/draft'
import { useFiles } from '../../stores/files'
import { useNavigation } from '../../stores/navigation'
import DatasetPanel from './DatasetPanel.vue'
import DraftPanel from './DraftPanel.vue'

const [navigation, draft, files] = [useNavigation(), useDraft(), useFiles()]
const entry = computed(() => navigation.shownIn('data'))
</script>

<template>
  <DraftPanel v-if="draft.names.length > 0 && (navigation.showsDraft || !entry)" />
  <div v-else-if="entry" class="stack">
    <div v-if="draft.names.length > 0" class="message note row">
      <p class="grow">{{ draft.names[0] }} is not imported yet.</p>
      <button type="button" @click="navigation.showsDraft = true">Go on importing</button>
    </div>
    <DatasetPanel :entry="entry" />
  </div>
  <EmptyState
    v-else
    title="No data yet"
    text="Drop files anywhere in this window, or paste cells from a spreadsheet. You see how they are read before anything is imported."
  >
    <button type="button" class="primary" @click="files.choose()">Choose files…</button>
  </EmptyState>
</template>
