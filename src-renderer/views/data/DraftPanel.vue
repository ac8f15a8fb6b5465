<script setup lang="ts">
import { computed } from 'vue'
import { doubtsAmong } from '../../../src-core/doubts'
import type { MappingChoices } from '../../../src-core/importing/mapping'
import { formatCount } from '../../../src-core/numbers'
import { describeDataset, sketchFigure } from '../../../src-core/project/dataset/sheet'
import { firstRowsTable } from '../../../src-core/project/dataset/first-rows'
import FigureCard from '../../figures/FigureCard.vue'
import DataTable from '../../results/DataTable.vue'
import WarningList from '../../results/WarningList.vue'
import { useActivity } from '../../stores/activity'
import { useDraft } from '../../stores/draft'
import { useFiles } from '../../stores/files'
import AnalysisFields from '../../analysis/AnalysisFields.vue'
import MappingForm from './MappingForm.vue'
import PurposeField from './PurposeField.vue'
import ReadingCards from './ReadingCards.vue'

const [draft, files, activity] = [useDraft(), useFiles(), useActivity()]
const summary = computed(() => draft.preview?.summary)
const figure = computed(() => {
  const picture = summary.value ?? draft.preview?.firstLook
  return picture && sketchFigure(picture)
})
const others = computed(() => draft.preview?.readings.slice(summary.value ? 1 : 0) ?? [])
const isInDoubt = computed(
  () => !summary.value || !draft.canRun() || doubtsAmong(summary.value.warnings).length > 0
)
/** Someone who is working in the form keeps it in its place, and finds the readings beside it. */
const isAsking = computed(() => !summary.value && others.value.length > 0 && !draft.isByHand)
/** The cards stand in for the remedies that a question goes on to name. */
const question = computed(() => draft.preview?.problem?.message.split(/(?<=\.) (?=Say |If |Name )/)[0])
const isReady = computed(
  () => summary.value && !draft.preview?.problem && !draft.isUpdating && !activity.isBusy && draft.canRun()
)

async function estimateTheRest(choices: MappingChoices): Promise<void> {
  await draft.setUse('estimation', choices)
  if (isReady.value) await draft.finish()
}
</script>

<template>
  <div class="stack">
    <div class="row">
      <div class="grow">
        <h1 class="truncated" :title="draft.names.join('\n')">
          {{ draft.names[0] }}{{ draft.names.length > 1 ? ` and ${draft.names.length - 1} more` : '' }}
        </h1>
        <p class="small truncated">
          Not imported yet{{ draft.preview ? ` · ${draft.preview.files[0].format}` : '' }}
        </p>
      </div>
      <button type="button" class="quiet" :disabled="activity.isBusy" @click="draft.abandon">Close</button>
      <button
        type="button"
        :disabled="activity.isBusy"
        @click="files.choose({ purpose: draft.purpose, append: !draft.failure })"
      >
        {{ draft.failure ? 'Choose other files…' : 'Add files…' }}
      </button>
      <button v-if="!isAsking" class="primary" form="mapping" :disabled="!isReady">
        {{ draft.action }}
      </button>
    </div>
    <div v-if="draft.preview && draft.asExperiment" class="message result row">
      <p class="grow">
        This looks like a sweep that ends in calibration points. They can calibrate its other points.
      </p>
      <button
        type="button"
        :disabled="activity.isBusy || draft.isUpdating"
        @click="estimateTheRest(draft.asExperiment)"
      >
        Estimate the sweep
      </button>
    </div>
    <div v-if="draft.preview && isAsking" class="stack" :aria-busy="draft.isUpdating">
      <div class="toolbar">
        <PurposeField />
        <AnalysisFields
          v-if="draft.purpose !== 'calibration'"
          v-model="draft.form"
          :data="draft.data"
          :kinds="draft.kinds"
        />
        <p role="alert" class="message grow" :class="draft.preview.problem?.isQuestion ? 'note' : 'warning'">
          {{ question }}
        </p>
      </div>
      <ReadingCards title="Which of these is your data?" :offers="draft.preview.readings" is-asking />
      <details>
        <summary>None of these: set the mapping yourself</summary>
        <div class="split">
          <MappingForm id="mapping" :is-mapping-only="draft.purpose !== 'calibration'" @submit.prevent />
          <DataTable v-if="draft.preview.columns.length > 0" :table="firstRowsTable(draft.preview)" />
        </div>
      </details>
    </div>
    <div v-else class="split">
      <MappingForm id="mapping" @submit.prevent="isReady && draft.finish()"><PurposeField /></MappingForm>
      <div class="stack" :aria-busy="draft.isUpdating">
        <p v-if="draft.failure" role="alert" class="message error">{{ draft.failure }}</p>
        <p v-else-if="!draft.preview" class="card muted">Reading…</p>
        <p
          v-else-if="draft.preview.problem"
          role="alert"
          class="message"
          :class="draft.preview.problem.isQuestion ? 'warning' : 'error'"
        >
          {{ draft.preview.problem.message }}
        </p>
        <template v-else-if="summary">
          <p class="message result" data-testid="found">
            {{ describeDataset(summary) }}
            <template v-if="summary.omissions.filtered > 0"
              >{{ formatCount(summary.omissions.filtered) }} other rows are not used.</template
            >
          </p>
          <WarningList :warnings="summary.warnings" />
        </template>
        <ReadingCards v-if="isInDoubt && others.length > 0" title="Other ways to read it" :offers="others" />
        <div v-if="draft.preview" class="beside">
          <FigureCard v-if="figure" :figure="figure" />
          <DataTable v-if="draft.preview.columns.length > 0" :table="firstRowsTable(draft.preview)" />
        </div>
        <ReadingCards v-if="!isInDoubt && others.length > 0" title="Other ways to read it" :offers="others" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.toolbar > .message {
  flex-basis: 20rem;
}
summary {
  width: fit-content;
  padding: 0.3rem 0 0.6rem;
}
.beside {
  display: flex;
  flex-wrap: wrap;
  gap: 0.75rem;
  align-items: start;
}
.beside > figure {
  flex: 3 1 30rem;
}
.beside > section {
  flex: 1 1 auto;
  width: min-content;
  min-width: 20rem;
  max-width: 100%;
}
[aria-busy='true'] {
  opacity: 0.6;
  transition: opacity 0s 0.2s;
}
</style>
