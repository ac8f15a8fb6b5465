<script setup lang="ts">
import { computed } from 'vue'
import type { Preview } from '../../../src-core/importing/preview'
import { times } from '../../../src-core/numerics/arrays'
import { withUnit } from '../../../src-core/presentation/figure'
import { formatCount, plural } from '../../../src-core/numbers'
import type { Table } from '../../../src-core/presentation/sheet'
import { describeDataset, sketchFigure } from '../../../src-core/presentation/sheets/dataset'
import { withoutOptions } from '../../api'
import FigureCard from '../../figures/FigureCard.vue'
import DataTable from '../../results/DataTable.vue'
import WarningList from '../../results/WarningList.vue'
import { useActivity } from '../../stores/activity'
import { useDraft } from '../../stores/draft'
import { useFiles } from '../../stores/files'
import { STEP_NAMES, useSteps } from '../../stores/steps'
import MappingForm from './MappingForm.vue'

const [draft, files, activity, steps] = [useDraft(), useFiles(), useActivity(), useSteps()]
const summary = computed(() => draft.preview?.summary)
const figure = computed(() => summary.value && sketchFigure(summary.value))
const isReady = computed(
  () =>
    summary.value &&
    !draft.preview?.problem &&
    !draft.isUpdating &&
    !activity.isBusy &&
    steps.canRun(draft.purpose, draft.settings)
)

function headTable({ columns, rows, files: [first] }: Preview): Table {
  return {
    title: `First rows of ${first.name}`,
    columns: columns.map(({ name, unit }) => ({ label: withUnit(name, unit) })),
    rows: times(Math.max(...columns.map(({ head }) => head.length)), (row) =>
      columns.map(({ head }) => head[row] ?? '')
    ),
    note: `${plural(rows, 'row')} in all.`
  }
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
      <button class="primary" form="mapping" :disabled="!isReady">{{ STEP_NAMES[draft.purpose] }}</button>
    </div>
    <div class="split">
      <MappingForm id="mapping" @submit.prevent="isReady && draft.finish()" />
      <div class="stack" :aria-busy="draft.isUpdating">
        <p v-if="draft.failure" role="alert" class="message error">{{ draft.failure }}</p>
        <p v-else-if="!draft.preview" class="card muted">Reading…</p>
        <p
          v-else-if="draft.preview.problem"
          role="alert"
          class="message"
          :class="draft.preview.problem.isQuestion ? 'warning' : 'error'"
        >
          {{ withoutOptions(draft.preview.problem.message) }}
        </p>
        <template v-else-if="summary && figure">
          <p class="message result" data-testid="found">
            {{ describeDataset(summary) }}
            <template v-if="summary.omissions.filtered > 0"
              >{{ formatCount(summary.omissions.filtered) }} other rows are not used.</template
            >
          </p>
          <WarningList :warnings="summary.warnings" />
        </template>
        <div v-if="draft.preview" class="beside">
          <FigureCard v-if="figure" :figure="figure" />
          <DataTable v-if="draft.preview.columns.length > 0" :table="headTable(draft.preview)" />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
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
  flex: 1 1 20rem;
}
[aria-busy='true'] {
  opacity: 0.6;
  transition: opacity 0s 0.2s;
}
</style>
