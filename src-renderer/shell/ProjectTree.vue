<script setup lang="ts">
import { computed, nextTick, reactive, ref, useTemplateRef, watch } from 'vue'
import { typeOf } from '../../src-core/project/kinds'
import { rowsOf, treeOf, type TreeRow } from '../../src-core/project/tree'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'

const props = defineProps<{ filter: string }>()
const [project, navigation] = [useProject(), useNavigation()]
const list = useTemplateRef('list')
const opened = reactive(new Map<number, boolean>())
const roots = computed(() => treeOf(project.entries))
const rows = computed(() => rowsOf(roots.value, opened, props.filter))
const focused = ref<number>()
/** The tree is one stop for Tab, however long it is; the arrow keys move within it. */
const tabStop = computed(() =>
  [focused.value, navigation.current?.id, rows.value[0]?.entry.id].find((id) =>
    rows.value.some(({ entry }) => entry.id === id)
  )
)

function elementOf(id: number | null | undefined): HTMLElement | null | undefined {
  return list.value?.querySelector<HTMLElement>(`[data-id="${id}"]`)
}

function titleOf({ entry, warnings }: TreeRow): string {
  const lines = [
    `${typeOf(entry.kind).title}: ${entry.name}`,
    warnings.length > 0 && `Warnings: ${warnings.join('; ')}`,
    entry.notes
  ]
  return lines.filter(Boolean).join('\n\n')
}

function onKey(event: KeyboardEvent, row: TreeRow, at: number): void {
  const { entry, isOpen, children, parent } = row
  const goTo = (target: TreeRow | undefined): void => elementOf(target?.entry.id)?.focus()
  const actions: Record<string, (() => unknown) | undefined> = {
    ArrowDown: () => goTo(rows.value[at + 1]),
    ArrowUp: () => goTo(rows.value[at - 1]),
    Home: () => goTo(rows.value[0]),
    End: () => goTo(rows.value.at(-1)),
    ArrowRight: () => (isOpen ? goTo(rows.value[at + 1]) : children.length > 0 && opened.set(entry.id, true)),
    ArrowLeft: () => (isOpen ? opened.set(entry.id, false) : elementOf(parent)?.focus()),
    Enter: () => navigation.show(entry.id),
    ' ': () => navigation.show(entry.id),
    Delete: () => event.repeat || project.remove(entry)
  }
  if (!actions[event.key]) return
  event.preventDefault()
  actions[event.key]?.()
}

watch(
  () => navigation.current?.id,
  async (id) => {
    focused.value = undefined
    for (
      let parent = project.entry(id)?.inputs[0];
      id !== undefined && parent !== undefined && !elementOf(id);
    ) {
      opened.set(parent, true)
      parent = project.entry(parent)?.inputs[0]
    }
    await nextTick()
    elementOf(id)?.scrollIntoView({ block: 'nearest' })
  },
  { immediate: true, flush: 'post' }
)
</script>

<template>
  <p v-if="rows.length === 0" class="small empty">
    {{
      filter ? 'Nothing matches the filter.' : 'Imported files appear here, each with what is made from it.'
    }}
  </p>
  <ul v-else ref="list" role="tree" aria-label="Items">
    <li
      v-for="(row, at) in rows"
      :key="row.entry.id"
      role="treeitem"
      :data-id="row.entry.id"
      :data-kind="row.entry.kind"
      :class="{ root: row.depth === 0 }"
      :style="{ '--depth': row.depth }"
      :title="titleOf(row)"
      :tabindex="row.entry.id === tabStop ? 0 : -1"
      :aria-level="row.depth + 1"
      :aria-expanded="row.children.length > 0 ? row.isOpen : undefined"
      :aria-selected="row.entry.id === navigation.current?.id"
      @click="navigation.show(row.entry.id)"
      @focus="focused = row.entry.id"
      @keydown="onKey($event, row, at)"
    >
      <span
        v-if="row.children.length > 0"
        class="twisty"
        aria-hidden="true"
        @click.stop="opened.set(row.entry.id, !row.isOpen)"
      />
      <span class="label truncated">{{ row.label }}</span>
      <span class="figure small truncated">{{ row.figure }}</span>
      <span
        v-if="row.warnings.length > 0"
        class="flag"
        role="img"
        :aria-label="`Warnings: ${row.warnings.join('; ')}`"
        >⚠</span
      >
    </li>
  </ul>
</template>

<style scoped>
.empty {
  padding: 0.5rem;
}
li {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  column-gap: 0.3rem;
  padding: 0.22rem 0.45rem 0.22rem calc(1.45rem + 0.8rem * var(--depth));
  line-height: 1.25;
  border-radius: var(--radius);
  outline-offset: -2px;
  cursor: pointer;
}
li:hover {
  background: var(--hover);
}
li[aria-selected='true'] {
  background: var(--accent-wash);
}
.root:not(:first-child) {
  margin-top: 0.45rem;
}
.root .label {
  font-weight: 600;
}
.figure {
  grid-row: 2;
  font-variant-numeric: tabular-nums;
}
.flag {
  grid-area: 1 / 2 / 3;
  align-self: center;
  color: var(--warning);
}
.twisty {
  position: absolute;
  inset: 0 auto 0 calc(0.8rem * var(--depth));
  width: 1.45rem;
}
.twisty::before {
  content: '';
  position: absolute;
  top: 0.62rem;
  left: 0.48rem;
  width: 0.4rem;
  height: 0.4rem;
  border: solid var(--muted);
  border-width: 0 1.5px 1.5px 0;
  rotate: -45deg;
}
[aria-expanded='true'] .twisty::before {
  top: 0.52rem;
  rotate: 45deg;
}
</style>
