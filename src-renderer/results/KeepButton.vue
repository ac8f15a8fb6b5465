<script setup lang="ts">
import { computed } from 'vue'
import { useProject } from '../stores/project'

const props = defineProps<{ id: number }>()
const project = useProject()
const isKept = computed(() => project.replaceable(props.id) === undefined)
</script>

<template>
  <button
    type="button"
    :disabled="isKept"
    :title="
      isKept
        ? 'A change of the settings will give a new result beside this one'
        : 'Otherwise a change of the settings replaces this result'
    "
    @click="project.kept.add(id)"
  >
    {{ isKept ? 'Kept' : 'Keep this result' }}
  </button>
</template>
