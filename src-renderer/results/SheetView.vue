<script setup lang="ts">
import type { Sheet } from '../../src-core/presentation/sheet'
import FoldedDetails from './FoldedDetails.vue'
import SheetContents from './SheetContents.vue'
import WarningList from './WarningList.vue'

/** With one of these, the headline is no success. */
const SOBERING = ['indistinguishable', 'already-thresholded', 'no-overlap', 'no-gain', 'calibration-mismatch']

defineProps<{ sheet: Sheet }>()
</script>

<template>
  <div class="stack sheet">
    <p
      v-if="sheet.headline"
      class="message headline"
      :class="sheet.warnings.some(({ code }) => SOBERING.includes(code)) ? 'note' : 'result'"
      data-testid="headline"
    >
      <template v-for="sentence in sheet.headline.split(/(?<=\.) /)" :key="sentence"
        ><span>{{ sentence }}</span
        >{{ ' ' }}</template
      >
    </p>
    <!-- The guesses were shown before the import, and the data set lists its mapping. -->
    <WarningList :warnings="sheet.warnings.filter(({ code }) => code !== 'guessed-mapping')" />
    <SheetContents :contents="sheet" />
    <div v-if="sheet.details?.length">
      <FoldedDetails
        v-for="details in sheet.details"
        :key="details.title"
        :details="details"
        :is-flagged="sheet.warnings.some(({ code }) => details.explains.includes(code))"
      />
    </div>
  </div>
</template>

<style scoped>
.sheet {
  container-type: inline-size;
}
.headline {
  padding-block: 0.65rem;
  font-size: 1.15rem;
}
.headline span {
  display: inline-block;
}
</style>
