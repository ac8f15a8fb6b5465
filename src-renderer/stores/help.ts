import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import { HELP_FOR_KIND, HELP_FOR_VIEW, PAGE_NAMES } from '../../src-core/presentation/manual/places'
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
    const { current, view } = navigation
    open(current ? HELP_FOR_KIND[current.kind] : HELP_FOR_VIEW[view])
  }

  function back(): void {
    visit.value = earlier.value.at(-1) ?? visit.value
    earlier.value = earlier.value.slice(0, -1)
  }

  return { isOpen, visit, earlier, open, openForView, back }
})
