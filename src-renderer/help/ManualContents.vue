<script setup lang="ts">
import { computed, onMounted, useTemplateRef, watch } from 'vue'
import { plural } from '../../src-core/numbers'
import type { Section } from '../../src-core/manual/page'
import { CONTENTS } from '../../src-core/manual/places'
import { search } from '../../src-core/manual/search'
import { PAGES } from './pages'

/** The manual's pages, or while there is a query the sections that match it. */
const props = defineProps<{ query: string; place: string }>()
const list = useTemplateRef('list')
const hits = computed(() => (props.query.trim() ? search(Object.values(PAGES), props.query) : null))
const current = computed(() => props.place.split('#')[0])

function sectionsOf(name: string): Section[] {
  return PAGES[name].sections.filter(({ depth }) => depth === 2)
}

function reveal(): void {
  list.value?.querySelector('[aria-current]')?.parentElement?.scrollIntoView({ block: 'nearest' })
}

// The dialog opens only after its parts are mounted.
onMounted(() => requestAnimationFrame(reveal))
watch(current, reveal, { flush: 'post' })
</script>

<template>
  <nav ref="list" aria-label="Contents">
    <p class="small" :class="{ group: hits }" aria-live="polite">
      {{ hits && (hits.length > 0 ? plural(hits.length, 'section') : 'Nothing matches. Try fewer words.') }}
    </p>
    <ul v-if="hits">
      <li v-for="hit in hits" :key="hit.place">
        <a :href="hit.place" class="hit" :aria-current="hit.place === place ? 'location' : undefined">
          <b>{{ hit.title }}</b>
          <span v-if="hit.within" class="small"> · {{ hit.within }}</span>
          <span class="small excerpt">{{ hit.excerpt }}</span>
        </a>
      </li>
    </ul>
    <template v-for="(names, group) in CONTENTS" v-else :key="group">
      <p class="small group">{{ group }}</p>
      <ul :aria-label="group">
        <li v-for="name in names" :key="name">
          <a :href="name" :aria-current="name === current ? 'page' : undefined">{{ PAGES[name].title }}</a>
          <ul v-if="name === current" class="sections">
            <li v-for="{ anchor, title } in sectionsOf(name)" :key="anchor">
              <a :href="`${name}#${anchor}`">{{ title }}</a>
            </li>
          </ul>
        </li>
      </ul>
    </template>
  </nav>
</template>

<style scoped>
nav {
  padding: 0 0.75rem 0.75rem;
  overflow-y: auto;
}
.group {
  padding: 0.7rem 0.55rem 0.15rem;
  font-weight: 600;
}
a {
  display: block;
  padding: 0.25rem 0.55rem;
  color: inherit;
  text-decoration: none;
  border-radius: var(--radius);
  outline-offset: -2px;
}
a:hover {
  background: var(--hover);
}
a[aria-current] {
  color: var(--accent);
  background: var(--accent-wash);
}
.sections {
  margin: 0.15rem 0 0.15rem 0.8rem;
  color: var(--muted);
  border-left: 1px solid var(--line);
}
.hit {
  padding-block: 0.4rem;
}
.excerpt {
  display: block;
  overflow-wrap: anywhere;
}
</style>
