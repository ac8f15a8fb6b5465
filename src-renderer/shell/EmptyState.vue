<script setup lang="ts">
defineProps<{ title: string; text: string }>()
</script>

<template>
  <div class="empty">
    <h1>{{ title }}</h1>
    <p class="muted">{{ text }}</p>
    <div class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  gap: 0.9rem;
  justify-items: center;
  max-width: 38rem;
  margin: 20vh auto 0;
  text-align: center;
}
</style>
