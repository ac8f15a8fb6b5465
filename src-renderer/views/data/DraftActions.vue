<script setup lang="ts">
import { computed } from 'vue'
import { ANALYSES } from '../../../src-core/analyses'
import { withDependents } from '../../../src-core/items'
import { canRun, newForm } from '../../analysis/form'
import { useActivity } from '../../stores/activity'
import { useDraft } from '../../stores/draft'
import { useProject } from '../../stores/project'

// What can be done with the data as it is read: the analyses that suit it, or for a stored data set, saving its roles.

const [draft, activity, project] = [useDraft(), useActivity(), useProject()]
const others = computed(() =>
  draft.kinds.filter((kind) => kind !== draft.form.kind && canRun(newForm(kind), draft.data))
)
const hasResults = computed(() => draft.edited && withDependents(project.entries, draft.edited.id).length > 1)
</script>

<template>
  <fieldset class="row" aria-label="Next step" :disabled="!draft.isReady || activity.isBusy">
    <template v-if="draft.edited">
      <button
        v-if="hasResults"
        type="button"
        title="The results stay as they are, under the data set as it was."
        :disabled="!draft.isByHand"
        @click="draft.save(draft.edited.id, false)"
      >
        Save only
      </button>
      <button
        type="button"
        class="primary"
        :disabled="!draft.isByHand"
        @click="draft.save(draft.edited.id, true)"
      >
        {{ hasResults ? 'Save and compute again' : 'Save' }}
      </button>
    </template>
    <template v-else>
      <button
        type="button"
        :class="draft.canAnalyse ? 'quiet' : 'primary'"
        title="Add the data to the project, and analyse it later"
        @click="draft.finish(true)"
      >
        Import only
      </button>
      <button v-for="kind in others" :key="kind" type="button" @click="draft.prefer(kind)">
        {{ ANALYSES[kind].action }}…
      </button>
      <button v-if="draft.canAnalyse" type="button" class="primary" @click="draft.finish()">
        {{ ANALYSES[draft.form.kind].action }}
      </button>
    </template>
  </fieldset>
</template>

<style scoped>
fieldset {
  flex-wrap: wrap;
  justify-content: end;
  margin-left: auto;
}
</style>
