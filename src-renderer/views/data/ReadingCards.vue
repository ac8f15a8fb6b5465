<script setup lang="ts">
import { computed } from 'vue'
import type { Offer } from '../../../src-core/importing/offers'
import { contrasted } from './contrast-offers'
import ReadingCard from './ReadingCard.vue'

const props = defineProps<{ title: string; offers: Offer[]; isAsking?: boolean }>()
const contrast = computed(() => contrasted(props.offers))
</script>

<template>
  <section class="stack">
    <div class="row">
      <div class="grow">
        <h2>{{ title }}</h2>
        <p v-if="contrast.shared.length > 0" class="small">
          In each of them: {{ contrast.shared.join(' ') }}
        </p>
      </div>
      <slot />
    </div>
    <ul :aria-label="title">
      <ReadingCard
        v-for="(readings, i) in contrast.cards"
        :key="i"
        :readings="readings"
        :is-likeliest="Boolean(isAsking) && i === 0"
      />
    </ul>
  </section>
</template>

<style scoped>
section {
  gap: 0.4rem;
}
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(max(17rem, 30%), 1fr));
  gap: 0.75rem;
  align-items: start;
}
</style>
