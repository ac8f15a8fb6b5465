<script setup lang="ts">
import { useActivity } from '../stores/activity'

const activity = useActivity()
</script>

<template>
  <div v-if="activity.error" class="message error row">
    <p role="alert" class="grow">{{ activity.error }}</p>
    <button type="button" class="quiet" @click="activity.error = null">Dismiss</button>
  </div>
</template>

<style scoped>
div {
  position: sticky;
  top: 0;
  z-index: 2;
  margin-bottom: 0.75rem;
  box-shadow: 0 0.2rem 0.8rem #0002;
}
</style>
