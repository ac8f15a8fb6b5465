<script setup lang="ts">
import { ref, watch } from 'vue'
import { useActivity } from '../stores/activity'
import { useFiles } from '../stores/files'
import { useProject } from '../stores/project'
import ProjectTree from './ProjectTree.vue'

/** A shorter list is taken in at a glance. */
const FEWEST_TO_FILTER = 7

const [project, files, activity] = [useProject(), useFiles(), useActivity()]
const filter = ref('')
watch(
  () => project.state.generation,
  () => (filter.value = '')
)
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
    <input
      v-if="project.entries.length >= FEWEST_TO_FILTER || filter"
      v-model="filter"
      type="text"
      aria-label="Filter the project"
      placeholder="Filter by name or warning"
      @keydown.esc="filter = ''"
    />
    <div class="tree"><ProjectTree :key="project.state.generation" :filter="filter" /></div>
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
aside > input {
  flex: none;
  margin: 0.5rem 0.5rem 0;
  border-color: var(--line);
}
.tree {
  flex: 1;
  overflow-y: auto;
  padding: 0.5rem;
}
</style>
