<script setup lang="ts">
import type { Contents } from '../../src-core/presentation/sheet'
import FigureCard from '../figures/FigureCard.vue'
import DataTable from './DataTable.vue'
import FactList from './FactList.vue'

defineProps<{ contents: Contents }>()
</script>

<template>
  <FactList :facts="contents.facts" />
  <DataTable
    v-for="table in contents.tables.filter(({ isFirst }) => isFirst)"
    :key="table.title"
    :table="table"
  />
  <div v-if="contents.figures.length > 0" class="figures" :class="{ many: contents.figures.length > 2 }">
    <FigureCard
      v-for="figure in contents.figures"
      :key="figure.id"
      :figure="figure"
      :class="{ square: figure.equalScales }"
    />
  </div>
  <div v-if="contents.tables.some(({ isFirst }) => !isFirst)" class="tables">
    <DataTable
      v-for="table in contents.tables.filter(({ isFirst }) => !isFirst)"
      :key="table.title"
      :table="table"
    />
  </div>
</template>

<style scoped>
.figures {
  display: grid;
  gap: 0.75rem;
}
.many {
  --plot-height: clamp(17rem, 36vh, 44rem);
}
@container (width > 50rem) {
  .figures {
    grid-template-columns: 1fr 1fr;
  }
  .figures > :last-child:nth-child(odd):not(.square) {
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
