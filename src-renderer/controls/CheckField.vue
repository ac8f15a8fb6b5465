<script setup lang="ts">
defineProps<{ label: string; help?: string }>()
const model = defineModel<boolean>({ required: true })
</script>

<template>
  <label class="check" :title="help"
    ><input v-model="model" type="checkbox" /><span class="truncated">{{ label }}</span></label
  >
</template>
