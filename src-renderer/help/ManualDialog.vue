<script setup lang="ts">
import { computed, onMounted, ref, useTemplateRef, watch } from 'vue'
import { wordsOf } from '../../src-core/manual/search'
import { useHelp } from '../stores/help'
import { highlight } from './highlight'
import ManualContents from './ManualContents.vue'
import { PAGES } from './pages'
import './manual.css'

const help = useHelp()
const dialog = useTemplateRef('dialog')
const article = useTemplateRef('article')
const searchBox = useTemplateRef('searchBox')
const query = ref('')
const page = computed(() => PAGES[help.visit.place.split('#')[0]])

function rememberScroll(): void {
  help.visit.scroll = article.value?.scrollTop
}

function markFound(): void {
  if (article.value) highlight(article.value, wordsOf(query.value))
}

/** Focus goes to the heading, so that the arrow keys scroll and Tab reaches the links after it. */
async function arrive(): Promise<void> {
  const { visit } = help
  const { scroll, place } = visit
  const box = article.value
  if (!box) return
  const anchor = place.split('#')[1] ?? ''
  const heading = [...box.querySelectorAll<HTMLElement>('[data-anchor]')].find(
    ({ dataset }) => dataset.anchor === anchor
  )
  box.querySelector('.sought')?.classList.remove('sought')
  if (anchor) heading?.classList.add('sought')
  ;(heading ?? box).focus({ preventScroll: true })
  markFound()
  // A picture that is still loading would push the place down.
  await Promise.allSettled([...box.querySelectorAll('img')].map((picture) => picture.decode()))
  if (visit !== help.visit) return
  if (scroll === undefined && anchor && heading) heading.scrollIntoView()
  else box.scrollTop = scroll ?? 0
  rememberScroll()
}

/** Every link is a place in the manual. None is left to the browser. */
function follow(event: MouseEvent): void {
  const place = (event.target as Element).closest('a')?.getAttribute('href')
  if (!place) return
  event.preventDefault()
  help.open(place)
}

function onKey(event: KeyboardEvent): void {
  if ((event.ctrlKey || event.metaKey) && event.key === 'f') searchBox.value?.select()
  else if (event.altKey && event.key === 'ArrowLeft' && event.target !== searchBox.value) help.back()
  else return
  event.preventDefault()
}

function openFirstHit(): void {
  if (query.value.trim()) dialog.value?.querySelector<HTMLElement>('nav a')?.click()
}

onMounted(() => {
  dialog.value?.showModal()
  void arrive()
})
watch(() => help.visit, arrive, { flush: 'post' })
watch(query, markFound)
</script>

<template>
  <dialog
    ref="dialog"
    aria-label="Manual"
    @close="help.isOpen = false"
    @click="follow"
    @auxclick.prevent
    @dragstart.prevent
    @keydown="onKey"
  >
    <div class="row top">
      <h1 class="grow">Softshot manual</h1>
      <button type="button" class="quiet" :disabled="help.earlier.length === 0" @click="help.back">
        Back
      </button>
      <button type="button" @click="dialog?.close()">Close</button>
    </div>
    <div class="side">
      <input
        ref="searchBox"
        v-model="query"
        type="text"
        aria-label="Search the manual"
        placeholder="Search the manual"
        @keydown.enter.prevent="openFirstHit"
      />
      <ManualContents :query="query" :place="help.visit.place" />
    </div>
    <!-- eslint-disable vue/no-v-html -- The pages are the app's own, and HTML in them is escaped. -->
    <article
      ref="article"
      class="manual"
      tabindex="0"
      :aria-label="page.title"
      @scroll="dialog?.open && rememberScroll()"
      v-html="page.html"
    />
  </dialog>
</template>

<style scoped>
dialog {
  width: min(76rem, 100vw - 3rem);
  max-width: none;
  height: calc(100vh - 3rem);
  max-height: none;
  padding: 0;
  overflow: hidden;
}
dialog[open] {
  display: grid;
  grid-template: 'top top' auto 'side page' minmax(0, 1fr) / 18rem minmax(0, 1fr);
}
.top {
  grid-area: top;
  padding: 0.5rem 0.75rem 0.5rem 1.25rem;
  border-bottom: 1px solid var(--line);
}
h1 {
  font-size: 1.1rem;
}
.side {
  grid-area: side;
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  background: var(--page);
  border-right: 1px solid var(--line);
}
input {
  margin: 0.75rem 0.75rem 0.25rem;
}
article {
  grid-area: page;
  overflow-y: scroll;
  outline-offset: -2px;
}
</style>
