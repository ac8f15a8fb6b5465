<script setup lang="ts">
import { computed, ref } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import { typeOf, needsNoInput } from '../../src-core/project/kinds'
import { useActivity } from '../stores/activity'
import { useDraft } from '../stores/draft'
import { useFiles } from '../stores/files'
import { useHelp } from '../stores/help'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import MenuButton, { type Action } from '../controls/MenuButton.vue'
import ReportDialog from './ReportDialog.vue'

const [navigation, files, activity, project] = [useNavigation(), useFiles(), useActivity(), useProject()]
const help = useHelp()
const draft = useDraft()
const isChoosing = ref(false)

const tabs = computed(() => {
  const { place, steps, current } = navigation
  const page = (
    title: string,
    view: 'start' | 'draft'
  ): { title: string; isCurrent: boolean; go(): unknown } => ({
    title,
    isCurrent: place.view === view,
    go: () => (navigation.place = { view })
  })
  return [
    page('Start', 'start'),
    ...(draft.names.length > 0 ? [page(draft.edited ? 'Roles' : 'Importing', 'draft')] : []),
    ...steps.map(({ id, kind }) => ({
      title: typeOf(kind).title,
      isCurrent: id === current?.id,
      go: () => navigation.goTo(id)
    }))
  ]
})

/** The analyses that start from no data set, and from no single calibration. */
const tools = Object.entries(ANALYSES)
  .filter(([kind]) => needsNoInput(kind))
  .map(([kind, { action, actionWithoutData }]): Action => [
    actionWithoutData ?? action,
    () => (navigation.place = { view: 'new', kind })
  ])
</script>

<template>
  <header class="row">
    <nav class="grow" aria-label="Views">
      <button
        v-for="{ title, isCurrent, go } in tabs"
        :key="title"
        type="button"
        :aria-current="isCurrent ? 'page' : undefined"
        @click="go"
      >
        {{ title }}
      </button>
    </nav>
    <button type="button" :disabled="activity.isBusy" @click="files.choose()">Import…</button>
    <MenuButton label="Tools" :actions="tools" />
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
nav {
  display: flex;
  overflow-x: auto;
  scrollbar-width: none;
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
