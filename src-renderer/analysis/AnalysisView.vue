<script setup lang="ts">
import { computed } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import ItemHeader from '../results/ItemHeader.vue'
import KeepButton from '../results/KeepButton.vue'
import SheetView from '../results/SheetView.vue'
import { useSheet } from '../results/use-item'
import ItemChoice from '../shell/ItemChoice.vue'
import { DATASET } from '../../src-core/items'
import { useProject } from '../stores/project'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import AnalysisFields from './AnalysisFields.vue'
import { canRun } from './form'
import ResultActions from './ResultActions.vue'
import { useAnalysis } from './use-analysis'

// The one view for any item: its sheet, and beside it the settings that give it or go on from it.

const [navigation, activity] = [useNavigation(), useActivity()]
const { item, form, data, kinds, isOutOfDate, trial, change, run } = useAnalysis()
const saved = useSheet(() => navigation.current?.id)
const sheet = computed(() => trial.value?.sheet ?? saved.value)
const analysis = computed(() => form.value && ANALYSES[form.value.kind])
const isOwnForm = computed(() => form.value?.kind === item.value?.kind)
const isLive = computed(() => analysis.value?.follows === 'controls')
const otherRuns = computed(() =>
  useProject()
    .ofKind(DATASET)
    .filter(({ id }) => id !== item.value?.id && id !== item.value?.inputs[0])
    .filter(({ glance }) => glance?.view === analysis.value?.data?.view)
    .map(({ id, name }) => ({ ids: [id], label: name, figure: '', depth: 0 }))
)
const isStale = computed(() => isOutOfDate.value && !isLive.value)
const action = computed(() =>
  isLive.value
    ? 'Save to the project'
    : isOwnForm.value
      ? 'Update'
      : (!data.value && analysis.value?.actionWithoutData) || analysis.value?.action
)
</script>

<template>
  <div class="stack">
    <ItemHeader v-if="navigation.current && !trial" :entry="navigation.current">
      <ResultActions v-if="item" :item="item" :is-out-of-date="isOutOfDate" />
    </ItemHeader>
    <div v-else>
      <h1>{{ trial?.name ?? analysis?.title }}</h1>
      <p class="small">{{ trial ? 'It follows the settings, and is not saved yet.' : 'Not computed yet' }}</p>
    </div>
    <div :class="{ beside: form }">
      <div class="stack">
        <p v-if="isStale && !activity.isBusy" class="message note" data-testid="out-of-date">
          The settings have changed, so this result is out of date.
        </p>
        <SheetView v-if="sheet" :sheet="sheet" :class="{ stale: isStale }" />
        <p v-else-if="navigation.newKind" class="card muted">
          {{ isLive ? 'Computing…' : `Choose what goes in, and click ${action}.` }}
        </p>
      </div>
      <form v-if="form" class="card stack" aria-label="Settings" @submit.prevent="run">
        <h2>{{ isOwnForm || navigation.newKind ? 'Settings' : 'Analyse' }}</h2>
        <AnalysisFields
          :model-value="form"
          :data="data"
          :kinds="kinds"
          :has-fixed-inputs="!analysis?.data && !analysis?.standsAlone"
          @update:model-value="change"
        />
        <ItemChoice
          v-if="data && analysis?.data?.keepsFilesApart && otherRuns.length > 0"
          :model-value="form.moreRuns ?? []"
          label="Further runs"
          :choices="otherRuns"
          @update:model-value="change({ ...form, moreRuns: $event })"
        />
        <button
          v-if="!isOwnForm || isOutOfDate"
          class="primary"
          :disabled="activity.isBusy || !canRun(form, data)"
        >
          {{ action }}
        </button>
        <KeepButton v-if="item && isOwnForm && !isLive" :id="item.id" />
      </form>
    </div>
  </div>
</template>

<style scoped>
.beside {
  display: grid;
  grid-template-columns: minmax(0, 1fr) clamp(12.5rem, 17vw, 17rem);
  gap: 0.75rem;
  align-items: start;
}
form {
  position: sticky;
  top: 0;
  gap: 0.5rem;
  max-height: calc(100vh - 8rem);
  overflow-y: auto;
}
form > .primary {
  position: sticky;
  bottom: 0;
}
.stale {
  filter: grayscale(1);
}
</style>
