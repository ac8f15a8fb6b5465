<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue'
import type { Entry } from '../../src-core/items'
import { typeOf } from '../../src-core/project/kinds'
import { call, latestOnly } from '../api'
import { formatDate } from '../dates'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'

const props = defineProps<{ entry: Entry }>()
const [project, navigation, activity] = [useProject(), useNavigation(), useActivity()]
const notesBox = useTemplateRef('notesBox')
const isWriting = ref(false)
const notes = ref('')
watch(
  () => props.entry.id,
  () => {
    isWriting.value = false
    notes.value = props.entry.notes
  },
  { immediate: true }
)

const title = computed(() => typeOf(props.entry.kind).title)
const origin = computed(() => {
  const names = new Set(
    props.entry.inputs.map((id) => project.entry(id)?.name).filter((each) => each !== props.entry.name)
  )
  if (names.size > 3) return ` from ${names.size} calibrations`
  return names.size > 0 ? ` from ${[...names].join(' and ')}` : ''
})
const made = computed(() => `${formatDate(props.entry.createdAt)} · Softshot ${props.entry.appVersion}`)

const name = computed({
  get: () => props.entry.name,
  set: (text) => project.describe({ id: props.entry.id, name: text.trim() || props.entry.name })
})

// Notes are saved while they are typed, so that quitting loses none.
let typed = { id: 0, notes: '' }
const saveNotes = latestOnly(() => project.describe(typed))
function onNotes(): void {
  isWriting.value = true
  typed = { id: props.entry.id, notes: notes.value }
  void saveNotes()
}

async function startNotes(): Promise<void> {
  isWriting.value = true
  await nextTick()
  notesBox.value?.focus()
}
</script>

<template>
  <div class="stack">
    <div class="row">
      <div class="grow">
        <h1 class="visually-hidden">{{ title }}: {{ entry.name }}</h1>
        <input
          id="item-name"
          v-model.lazy="name"
          type="text"
          aria-label="Name"
          title="Click to rename"
          maxlength="500"
        />
        <p class="small truncated">{{ title }}{{ origin }} · {{ made }}</p>
      </div>
      <button v-if="!entry.notes && !isWriting" type="button" class="quiet" @click="startNotes">
        Add notes
      </button>
      <button
        v-if="project.canRepeat(entry)"
        type="button"
        class="quiet"
        title="Compute it again from the stored data, settings and seed"
        :disabled="activity.isBusy"
        @click="navigation.runAndShow('Repeating', () => call('repeat', { id: entry.id }))"
      >
        Repeat
      </button>
      <button type="button" class="quiet" :disabled="activity.isBusy" @click="project.remove(entry)">
        Delete
      </button>
      <slot />
    </div>
    <textarea
      v-if="entry.notes || isWriting"
      ref="notesBox"
      v-model="notes"
      aria-label="Notes"
      placeholder="Notes go into the report."
      @input="onNotes"
    />
  </div>
</template>

<style scoped>
#item-name {
  width: 100%;
  min-height: 0;
  margin-left: -0.35rem;
  padding: 0 0.3rem;
  font-size: 1.3rem;
  font-weight: 600;
  text-overflow: ellipsis;
  background: none;
  border-color: transparent;
}
#item-name:hover {
  border-color: var(--line);
}
textarea {
  field-sizing: content;
  max-height: 12rem;
  padding: 0.4rem 0.9rem;
  resize: none;
  border-color: var(--line);
}
</style>
