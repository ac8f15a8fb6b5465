<script setup lang="ts">
import { computed, ref } from 'vue'
import { ANALYSES } from '../../../src-core/analyses'
import { doubtsAmong } from '../../../src-core/doubts'
import { formatCount, plural } from '../../../src-core/numbers'
import { describeDataset, sketchFigure } from '../../../src-core/project/dataset/sheet'
import AnalysisFields from '../../analysis/AnalysisFields.vue'
import FigureCard from '../../figures/FigureCard.vue'
import WarningList from '../../results/WarningList.vue'
import { useActivity } from '../../stores/activity'
import { useDraft } from '../../stores/draft'
import { useFiles } from '../../stores/files'
import DraftActions from './DraftActions.vue'
import DraftSettings from './DraftSettings.vue'
import MoreFields from './MoreFields.vue'
import ReadingCards from './ReadingCards.vue'
import ReadingFields from './ReadingFields.vue'
import RoleTable from './RoleTable.vue'
import TextFields from './TextFields.vue'

const [draft, files, activity] = [useDraft(), useFiles(), useActivity()]
const title = computed(() => {
  const [first, ...rest] = draft.names
  return draft.edited?.name ?? (rest.length > 0 ? `${first} and ${rest.length} more` : first)
})
const problem = computed(() => draft.preview?.problem)
const offers = computed(() => draft.preview?.readings ?? [])
/** Someone who is working in the table keeps it in its place, and finds the cards below it. */
const isAsking = computed(() => !draft.summary && offers.value.length > 0 && !draft.isByHand)
const rivals = computed(() => offers.value.slice(draft.summary ? 1 : 0))
const isInDoubt = computed(() => !draft.summary || doubtsAmong(draft.summary.warnings).length > 0)
/** Such points would otherwise pass for points of the sweep. */
const withPoints = computed(
  () =>
    draft.summary &&
    !draft.summary.mapping.calibrationPoints &&
    rivals.value.find(({ choices }) => choices.calibrationPoints)
)
const wantsRivals = ref(false)
const figure = computed(() => {
  const picture = draft.summary ?? draft.preview?.firstLook
  return picture && sketchFigure(picture)
})
/** The cards stand in for the remedies that a question goes on to name. */
const question = computed(() => problem.value?.message.split(/(?<=\.) (?=Say |If |Name )/)[0])
const analysis = computed(() => ANALYSES[draft.form.kind])
const hasAnalysis = computed(
  () => !draft.edited && (draft.kinds.includes(draft.form.kind) || draft.opening.kind === draft.form.kind)
)
/** The settings of an analysis that needs no calibration wait under More. */
const hasInputs = computed(() => hasAnalysis.value && analysis.value.calibrations !== undefined)
</script>

<template>
  <div class="stack draft">
    <div class="row">
      <div class="grow">
        <h1 class="truncated" :title="draft.names.join('\n')">{{ title }}</h1>
        <p class="small truncated">
          {{ draft.edited ? 'Changing its roles' : 'Not imported yet'
          }}{{ draft.preview ? ` · ${draft.preview.files[0].format}` : '' }}
        </p>
      </div>
      <button type="button" class="quiet" :disabled="activity.isBusy" @click="draft.abandon">Close</button>
      <button
        v-if="!draft.edited"
        type="button"
        :disabled="activity.isBusy"
        @click="files.choose(draft.preview ? { append: true } : { ...draft.opening, choices: {} })"
      >
        {{ draft.preview || !draft.failure ? 'Add files…' : 'Choose other files…' }}
      </button>
    </div>

    <p v-if="draft.failure" role="alert" class="message error">{{ draft.failure }}</p>
    <p v-else-if="!draft.preview" class="card muted">Reading…</p>
    <p v-else-if="problem" role="alert" class="message" :class="problem.isQuestion ? 'note' : 'error'">
      {{ isAsking ? question : problem.message }}
    </p>
    <template v-else-if="draft.summary">
      <div class="card row found">
        <p class="grow" data-testid="found">
          {{ describeDataset(draft.summary) }}
          <template v-if="draft.summary.omissions.filtered > 0"
            >{{ formatCount(draft.summary.omissions.filtered) }} other rows are not used.</template
          >
        </p>
        <DraftActions />
      </div>
      <WarningList :warnings="draft.summary.warnings" />
    </template>

    <div v-if="withPoints" class="message result row">
      <p class="grow">
        This sweep seems to have calibration points of its own, which can calibrate the others.
      </p>
      <button type="button" :disabled="activity.isBusy || draft.isUpdating" @click="draft.take(withPoints)">
        Read it this way
      </button>
    </div>
    <DraftSettings v-if="draft.preview && hasInputs && (draft.canAnalyse || !withPoints)" />
    <ReadingCards v-if="isAsking" title="Which of these is your data?" :offers="offers" is-asking>
      <button type="button" @click="draft.isByHand = true">None: set the roles</button>
    </ReadingCards>
    <template v-else-if="draft.preview">
      <div class="beside">
        <section class="card stack" aria-label="Reading">
          <RoleTable :preview="draft.preview" />
          <ReadingFields :preview="draft.preview" />
          <MoreFields :preview="draft.preview">
            <AnalysisFields v-if="hasAnalysis && !hasInputs" v-model="draft.form" :data="draft.data" />
          </MoreFields>
        </section>
        <div class="shown">
          <FigureCard v-if="figure" :figure="figure" :aria-busy="draft.isUpdating" />
          <p v-else class="card muted" :aria-busy="draft.isUpdating">
            The plot appears once the roles give shots.
          </p>
        </div>
      </div>
      <template v-if="rivals.length > 0">
        <ReadingCards v-if="isInDoubt || wantsRivals" title="Other ways to read it" :offers="rivals" />
        <div v-else>
          <button type="button" class="quiet" @click="wantsRivals = true">
            Show {{ plural(rivals.length, 'other way') }} to read it
          </button>
        </div>
      </template>
    </template>
    <div v-else-if="draft.failure && !draft.edited" class="fields"><TextFields /></div>
  </div>
</template>

<style scoped>
.draft {
  --plot-height: clamp(15rem, 42vh, 56rem);
}
.found {
  flex-wrap: wrap;
  padding-block: 0.5rem;
}
.found > p {
  flex-basis: 16rem;
  font-size: 1.1rem;
}
.beside {
  display: grid;
  grid-template-columns: minmax(32rem, 1fr) minmax(0, 1fr);
  gap: 0.75rem;
  align-items: start;
}
.shown {
  position: sticky;
  top: 0;
}
[aria-busy='true'] {
  opacity: 0.6;
  transition: opacity 0s 0.2s;
}
</style>
