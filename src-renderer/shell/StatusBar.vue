<script setup lang="ts">
import { useActivity } from '../stores/activity'
import { useProject } from '../stores/project'

const [activity, project] = [useActivity(), useProject()]
</script>

<template>
  <footer class="row">
    <p role="status" class="grow truncated" :title="activity.notice">
      {{ activity.job ? `${activity.job.label}…` : activity.notice || 'Ready' }}
    </p>
    <template v-if="activity.job">
      <progress v-if="activity.job.fraction === undefined" aria-label="Progress" />
      <progress v-else aria-label="Progress" :value="activity.job.fraction" />
      <button type="button" class="quiet" @click="activity.cancel">Cancel</button>
    </template>
    <button
      v-else-if="project.state.undoes !== null"
      type="button"
      class="quiet truncated"
      @click="project.undoRemove"
    >
      Undo deleting {{ project.state.undoes }}
    </button>
  </footer>
</template>

<style scoped>
footer {
  grid-area: status;
  height: 2.3rem;
  padding: 0 0.6rem 0 1rem;
  color: var(--muted);
  background: var(--card);
  border-top: 1px solid var(--line);
}
progress {
  width: 18rem;
}
button.quiet {
  max-width: 24rem;
  color: var(--accent);
}
</style>
