<script setup lang="ts">
import type { Sheet } from '../../src-core/presentation/sheet'
import FigureCard from '../figures/FigureCard.vue'
import DataTable from './DataTable.vue'
import FactList from './FactList.vue'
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
    <slot />
    <div
      v-if="sheet.figures.length > 0"
      class="figures"
      :class="{ single: sheet.figures.length === 1 && !sheet.figures[0].equalScales }"
    >
      <FigureCard v-for="figure in sheet.figures.slice(0, 2)" :key="figure.id" :figure="figure" />
      <FactList :facts="sheet.facts" />
    </div>
    <div v-if="sheet.figures.length > 2" class="figures further">
      <FigureCard v-for="figure in sheet.figures.slice(2)" :key="figure.id" :figure="figure" />
    </div>
    <div class="tables">
      <DataTable v-for="table in sheet.tables" :key="table.title" :table="table" />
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
.figures {
  display: grid;
  gap: 0.75rem;
}
.further {
  --plot-height: clamp(17rem, 34vh, 40rem);
}
@container (width > 50rem) {
  .figures:not(.single) {
    grid-template-columns: 1fr 1fr;
  }
  .figures > :last-child:nth-child(odd) {
    grid-column: 1 / -1;
  }
}
.tables {
  display: flex;
  flex-wrap: wrap;
  gap: 0.75rem;
  align-items: start;
}
.tables > * {
  flex: 1 1 auto;
  width: min-content;
  min-width: min(100%, 22rem);
  max-width: 100%;
}
</style>
