<script setup lang="ts">
import { defineAsyncComponent } from 'vue'
import AnalysisView from './analysis/AnalysisView.vue'
import { pendingCalls } from './api'
import ErrorBanner from './shell/ErrorBanner.vue'
import ProjectSidebar from './shell/ProjectSidebar.vue'
import StatusBar from './shell/StatusBar.vue'
import ViewTabs from './shell/ViewTabs.vue'
import { useActivity } from './stores/activity'
import { useFiles } from './stores/files'
import { useHelp } from './stores/help'
import { useNavigation } from './stores/navigation'
import { useProject } from './stores/project'
import DraftPanel from './views/data/DraftPanel.vue'
import StartView from './views/StartView.vue'

const VIEWS = { start: StartView, draft: DraftPanel, item: AnalysisView, new: AnalysisView }
const ManualDialog = defineAsyncComponent(() => import('./help/ManualDialog.vue'))
const [navigation, files, project, activity] = [useNavigation(), useFiles(), useProject(), useActivity()]
const help = useHelp()
</script>

<template>
  <div class="shell" :class="{ dragging: files.isDragging }">
    <ViewTabs />
    <ProjectSidebar />
    <main
      :key="`${project.state.generation} ${navigation.page}`"
      :aria-busy="pendingCalls > 0 && !activity.isBusy"
    >
      <ErrorBanner />
      <component :is="VIEWS[navigation.place.view]" />
    </main>
    <StatusBar />
    <ManualDialog v-if="help.isOpen" />
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template:
    'side tabs' auto 'side main' minmax(0, 1fr) 'status status' auto / clamp(14rem, 19vw, 17.5rem)
    minmax(0, 1fr);
  height: 100vh;
}
main {
  grid-area: main;
  position: relative;
  overflow-y: scroll;
  padding: 1rem 1.25rem 1.5rem;
}
.dragging::after {
  content: 'Drop to open';
  position: fixed;
  inset: 0.5rem;
  z-index: 9;
  display: grid;
  place-items: center;
  font-size: 1.6rem;
  color: var(--accent);
  background: color-mix(in srgb, var(--page) 88%, transparent);
  border: 2px dashed var(--accent);
  border-radius: 0.75rem;
  pointer-events: none;
}
</style>
