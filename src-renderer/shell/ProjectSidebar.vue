<script setup lang="ts">
import { computed } from 'vue'
import { KIND_NAMES, type Entry } from '../../src-core/project/items'
import { useActivity } from '../stores/activity'
import { useFiles } from '../stores/files'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'

const [project, navigation, files, activity] = [useProject(), useNavigation(), useFiles(), useActivity()]

const groups = computed(() => [
  { title: 'Data sets', entries: project.ofKinds('dataset'), empty: 'Imported files' },
  { title: 'Calibrations', entries: project.ofKinds('calibration'), empty: 'Fits of P(O|±)' },
  {
    title: 'Runs',
    entries: project.ofKinds(
      'comparison',
      'decoding',
      'estimation',
      'populations',
      'tuning',
      'crosstalk',
      'model'
    ),
    empty: 'Comparisons and applied results',
    showsKind: true
  }
])

/** The list is one stop for Tab, however long it is; the arrow keys move within it. */
function isTabStop(entry: Entry): boolean {
  return entry.id === (navigation.current ?? project.entries[0]).id
}

function move({ currentTarget }: KeyboardEvent, by: number): void {
  const buttons = [...(currentTarget as HTMLElement).querySelectorAll('button')]
  buttons[buttons.indexOf(document.activeElement as HTMLButtonElement) + by]?.focus()
}
</script>

<template>
  <aside aria-label="Project">
    <div class="row title">
      <div class="grow">
        <p class="truncated name">{{ project.state.name ?? 'Untitled' }}</p>
        <p class="small truncated">
          {{
            project.state.name
              ? 'Every step is saved'
              : project.entries.length
                ? 'Safe from crashes'
                : 'An empty project'
          }}
        </p>
      </div>
      <button
        v-if="!project.state.name && project.entries.length > 0"
        type="button"
        class="quiet"
        :disabled="activity.isBusy"
        @click="files.saveAs"
      >
        Save as…
      </button>
    </div>
    <div class="groups" @keydown.down.prevent="move($event, 1)" @keydown.up.prevent="move($event, -1)">
      <section v-for="{ title, entries, empty, showsKind } in groups" :key="title">
        <p class="heading">{{ title }}</p>
        <p v-if="entries.length === 0" class="small empty">{{ empty }} appear here.</p>
        <ul v-else :aria-label="title">
          <li v-for="entry in entries" :key="entry.id">
            <button
              type="button"
              :title="entry.notes ? `${entry.name}\n\n${entry.notes}` : entry.name"
              :tabindex="isTabStop(entry) ? 0 : -1"
              :aria-current="entry.id === navigation.current?.id ? 'true' : undefined"
              @click="navigation.show(entry.id)"
              @keydown.delete="project.remove(entry)"
            >
              <span class="truncated">{{ entry.name }}</span>
              <span v-if="showsKind" class="small truncated">{{ KIND_NAMES[entry.kind] }}</span>
            </button>
          </li>
        </ul>
      </section>
    </div>
  </aside>
</template>

<style scoped>
aside {
  grid-area: side;
  display: flex;
  flex-direction: column;
  min-height: 0;
  background: var(--card);
  border-right: 1px solid var(--line);
}
.title {
  flex: none;
  height: calc(3.2rem + 1px);
  padding: 0 0.4rem 0 1rem;
  line-height: 1.25;
  border-bottom: 1px solid var(--line);
}
.name {
  font-weight: 600;
}
.groups {
  overflow-y: auto;
  padding: 0.25rem 0.5rem 1rem;
}
.heading {
  padding: 0.9rem 0.5rem 0.25rem;
  color: var(--muted);
  font-size: 0.8rem;
  font-weight: 600;
  letter-spacing: 0.06em;
  text-transform: uppercase;
}
.empty {
  padding-inline: 0.5rem;
}
li button {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  width: 100%;
  padding: 0.3rem 0.5rem;
  align-content: center;
  line-height: 1.3;
  text-align: left;
  background: none;
  border: 0;
}
li button[aria-current] {
  background: var(--accent-wash);
}
</style>
