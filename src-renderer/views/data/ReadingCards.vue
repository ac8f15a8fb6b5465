<script setup lang="ts">
import type { Offer } from '../../../src-core/importing/offers'
import { useDraft } from '../../stores/draft'
import ReadingCard from './ReadingCard.vue'

defineProps<{ title: string; offers: Offer[]; isAsking?: boolean }>()
const draft = useDraft()
</script>

<template>
  <section class="stack">
    <h2>{{ title }}</h2>
    <ul :aria-label="title">
      <ReadingCard
        v-for="(offer, i) in offers"
        :key="i"
        :offer="offer"
        :is-likeliest="Boolean(isAsking) && i === 0"
        @adjust="draft.choose(offer.choices, false)"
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
}
</style>
