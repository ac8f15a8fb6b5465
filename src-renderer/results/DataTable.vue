<script setup lang="ts">
import { computed, ref } from 'vue'
import { compareKeys } from '../../src-core/importing/column'
import type { Table } from '../../src-core/presentation/sheet'
import { useNavigation } from '../stores/navigation'

const MOST_ROWS = 1000

const props = defineProps<{ table: Table }>()
const navigation = useNavigation()
const sorting = ref({ column: 0, direction: 1 })

const order = computed(() => {
  const { rows, keys } = props.table
  const { column, direction } = sorting.value
  const indices = rows.map((_, row) => row)
  return (
    keys ? indices.sort((a, b) => direction * compareKeys(keys[a][column], keys[b][column])) : indices
  ).slice(0, MOST_ROWS)
})

function sortBy(column: number): void {
  sorting.value = { column, direction: sorting.value.column === column ? -sorting.value.direction : 1 }
}

function sortOf(column: number): 'ascending' | 'descending' | undefined {
  if (!props.table.keys || sorting.value.column !== column) return undefined
  return sorting.value.direction > 0 ? 'ascending' : 'descending'
}
</script>

<template>
  <section class="card">
    <h2>{{ table.title }}</h2>
    <div class="scroller" tabindex="0" role="group" :aria-label="table.title">
      <table :aria-label="table.title">
        <thead>
          <tr>
            <th
              v-for="({ label, help, isText }, column) in table.columns"
              :key="column"
              scope="col"
              :class="{ text: isText }"
              :title="help"
              :aria-sort="sortOf(column)"
            >
              <button v-if="table.keys" type="button" @click="sortBy(column)">{{ label }}</button>
              <span v-else :class="{ explained: help }">{{ label }}</span>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="row in order" :key="row">
            <td
              v-for="(cell, column) in table.rows[row]"
              :key="column"
              :class="{ text: table.columns[column].isText }"
            >
              <button
                v-if="table.links && column === 0"
                type="button"
                class="link"
                :aria-label="`Open ${cell}`"
                @click="navigation.show(table.links[row])"
              >
                {{ cell }}
              </button>
              <template v-else>{{ cell }}</template>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="table.rows.length > MOST_ROWS" class="small">The first {{ MOST_ROWS }} rows are shown.</p>
    <p v-if="table.note" class="small">{{ table.note }}</p>
  </section>
</template>

<style scoped>
.scroller {
  max-height: 30rem;
  margin-block: 0.2rem 0.4rem;
  padding-right: 0.3rem;
  overflow: auto;
}
table {
  width: 100%;
  border-spacing: 0;
  font-variant-numeric: tabular-nums;
}
th,
td {
  padding: 0.2rem 0 0.2rem 1.3rem;
  text-align: right;
  white-space: nowrap;
  border-bottom: 1px solid var(--line);
}
th {
  position: sticky;
  top: 0;
  color: var(--muted);
  font-weight: 400;
  background: var(--card);
  border-bottom-color: var(--edge);
}
:is(th, td):first-child {
  padding-left: 0;
}
.text {
  text-align: left;
}
th {
  vertical-align: bottom;
}
button {
  min-width: 1.9rem;
  min-height: 1.9rem;
  padding: 0;
  text-align: inherit;
  background: none;
  border: 0;
}
.link {
  color: var(--accent);
  text-decoration: underline;
}
[aria-sort='ascending'] button::after {
  content: ' ▲' / '';
  font-size: 0.7em;
}
[aria-sort='descending'] button::after {
  content: ' ▼' / '';
  font-size: 0.7em;
}
</style>
