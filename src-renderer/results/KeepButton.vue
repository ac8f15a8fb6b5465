<script setup lang="ts">
import { useProject } from '../stores/project'

defineProps<{ id: number }>()
const project = useProject()
</script>

<template>
  <button
    v-if="project.isReplaceable(id)"
    type="button"
    title="Otherwise a change of the settings replaces this result"
    @click="project.kept.add(id)"
  >
    Keep this result
  </button>
  <p v-else class="small">Other settings give a new result beside this one.</p>
</template>
