<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Preview } from '../../../src-core/importing/preview'
import { useDraft } from '../../stores/draft'
import RoleLine from './RoleLine.vue'

/** A container may hold dozens of arrays that are no shots. The largest are shown while there is no reading. */
const SPARE_ARRAYS_SHOWN = 3
/** A longer table scrolls by itself, so that the fields below it stay near. */
const MOST_ROWS_IN_VIEW = 14

const props = defineProps<{ preview: Preview }>()
const draft = useDraft()
const showsAll = ref(false)
const hidden = computed(() => {
  const { roles, summary } = props.preview
  const arrays = roles.filter(({ kind }) => kind === 'array')
  const columns = roles.flatMap(({ kind, name }) => (kind === 'column' ? name : []))
  return [
    // An array that is one column has that row already.
    ...arrays.filter(({ role, name }) => role === 'used' && columns.includes(name.split('/').at(-1) ?? name)),
    ...arrays.filter(({ role }) => role === 'unused').slice(summary ? 0 : SPARE_ARRAYS_SHOWN)
  ]
})
const rows = computed(() =>
  props.preview.roles.filter((row) => showsAll.value || !hidden.value.includes(row))
)
</script>

<template>
  <div>
    <div class="row">
      <h2 class="grow truncated">{{ draft.readAs ? `Roles, as last time in ${draft.readAs}` : 'Roles' }}</h2>
      <button v-if="draft.isByHand || draft.readAs" type="button" class="quiet" @click="draft.startOver">
        {{ draft.edited ? 'Undo the changes' : 'Back to the guess' }}
      </button>
    </div>
    <div :class="{ scroller: rows.length > MOST_ROWS_IN_VIEW }">
      <table aria-label="Roles">
        <thead>
          <tr>
            <th scope="col" class="name">Name and size</th>
            <th scope="col">First values</th>
            <th scope="col" class="role">Role</th>
          </tr>
        </thead>
        <tbody>
          <RoleLine v-for="row in rows" :key="row.id" :row="row" :preview="preview" />
        </tbody>
      </table>
    </div>
    <button v-if="hidden.length > 0 && !showsAll" type="button" class="quiet arrays" @click="showsAll = true">
      Choose among the arrays
    </button>
  </div>
</template>

<style scoped>
.row {
  min-height: 1.9rem;
  margin-top: -0.2rem;
}
.scroller {
  position: relative;
  max-height: max(22rem, 56vh);
  overflow-y: auto;
}
table {
  width: 100%;
  table-layout: fixed;
  border-spacing: 0;
}
th {
  padding: 0.1rem 0.7rem 0.2rem 0;
  color: var(--muted);
  font-size: 0.9rem;
  font-weight: 400;
  text-align: left;
  white-space: nowrap;
  background: var(--card);
  border-bottom: 1px solid var(--edge);
}
.name {
  width: 30%;
}
.arrays {
  margin: 0.2rem 0 -0.4rem -0.5rem;
  color: var(--accent);
}
.role {
  width: 12.2rem;
}
</style>
