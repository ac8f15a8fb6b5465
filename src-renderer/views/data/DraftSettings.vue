<script setup lang="ts">
import { computed } from 'vue'
import { ANALYSES } from '../../../src-core/analyses'
import { CALIBRATION } from '../../../src-core/items'
import AnalysisFields from '../../analysis/AnalysisFields.vue'
import { useDraft } from '../../stores/draft'
import { useProject } from '../../stores/project'

// The calibration and the settings of the analysis in front.

const [draft, project] = [useDraft(), useProject()]
const lacksCalibration = computed(
  () => project.ofKind(CALIBRATION).length === 0 && !draft.data.mapping.calibrationPoints
)
</script>

<template>
  <p v-if="lacksCalibration" class="message note">
    An analysis of this data needs a calibration, and the project has none yet. Import the data now, and then
    calibration shots or a calibration file.
  </p>
  <section v-else class="card" :aria-label="`Settings: ${ANALYSES[draft.form.kind].title}`">
    <AnalysisFields v-model="draft.form" :data="draft.data" />
    <p v-if="draft.mismatch && !draft.preview?.problem" role="alert" class="message warning">
      {{ draft.mismatch }}
    </p>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex-wrap: wrap;
  gap: 0.5rem 1rem;
  align-items: end;
  padding-block: 0.5rem;
}
section :deep(.field) {
  flex: 0 1 auto;
  max-width: 20rem;
}
section :deep(.check) {
  min-height: 2.15rem;
}
.message {
  flex-basis: 100%;
}
</style>
