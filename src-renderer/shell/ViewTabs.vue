<script setup lang="ts">
import { ref } from 'vue'
import type { ViewName } from '../../src-main/desktop/api'
import MenuButton from '../controls/MenuButton.vue'
import { useActivity } from '../stores/activity'
import { useFiles } from '../stores/files'
import { useHelp } from '../stores/help'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import ReportDialog from './ReportDialog.vue'

const TITLES: Record<ViewName, string> = {
  start: 'Start',
  data: 'Data',
  calibration: 'Calibration',
  compare: 'Compare',
  apply: 'Apply',
  models: 'Models'
}
const [navigation, files, activity, project] = [useNavigation(), useFiles(), useActivity(), useProject()]
const help = useHelp()
const isChoosing = ref(false)
</script>

<template>
  <header class="row">
    <nav class="grow" aria-label="Views">
      <button
        v-for="(title, view) in TITLES"
        :key="view"
        type="button"
        :aria-current="view === navigation.view ? 'page' : undefined"
        @click="navigation.view = view"
      >
        {{ title }}
      </button>
    </nav>
    <button type="button" :disabled="activity.isBusy" @click="files.choose()">Import…</button>
    <MenuButton
      label="Report"
      :disabled="activity.isBusy || project.entries.length === 0"
      :actions="[
        ['HTML report…', () => files.exportReport('html')],
        ['PDF report…', () => files.exportReport('pdf')],
        ['Choose its title and items…', () => (isChoosing = true)]
      ]"
    />
    <button type="button" title="The manual's section on what is in view (F1)" @click="help.openForView">
      Help
    </button>
    <ReportDialog v-if="isChoosing" @close="isChoosing = false" />
  </header>
</template>

<style scoped>
header {
  grid-area: tabs;
  padding: 0 1.25rem 0 0.5rem;
  background: var(--card);
  border-bottom: 1px solid var(--line);
}
nav button {
  height: 3.2rem;
  padding-inline: 0.9rem;
  color: var(--muted);
  background: none;
  border: 0;
  border-radius: 0;
  outline-offset: -3px;
}
nav button[aria-current] {
  color: var(--text);
  box-shadow: inset 0 -2px var(--accent);
}
</style>
