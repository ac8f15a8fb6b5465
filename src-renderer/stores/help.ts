import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import { DATASET } from '../../src-core/items'
import { HELP_FOR_COMMAND, PAGE_NAMES } from '../../src-core/manual/places'
import { typeOf } from '../../src-core/project/kinds'
import { useNavigation } from './navigation'

interface Visit {
  place: string
  /** How far it was read. */
  scroll?: number
}

/** Whether the manual is open, and the way that the reader has come through it. */
export const useHelp = defineStore('help', () => {
  const navigation = useNavigation()
  const isOpen = ref(false)
  const visit = shallowRef<Visit>({ place: PAGE_NAMES[0] })
  const earlier = shallowRef<Visit[]>([])

  function open(place: string): void {
    const last = visit.value
    // Someone who works through a page, closing it for each step, comes back to the same line.
    if (!isOpen.value && place === last.place && !place.includes('#')) return void (isOpen.value = true)
    if (last.scroll !== undefined && place !== last.place) earlier.value = [...earlier.value, last]
    visit.value = { place }
    isOpen.value = true
  }

  function openForView(): void {
    const { place } = navigation
    open(
      place.view === 'start'
        ? HELP_FOR_COMMAND.helpTutorial
        : typeOf('kind' in place ? place.kind : DATASET).manual
    )
  }

  function back(): void {
    visit.value = earlier.value.at(-1) ?? visit.value
    earlier.value = earlier.value.slice(0, -1)
  }

  return { isOpen, visit, earlier, open, openForView, back }
})
