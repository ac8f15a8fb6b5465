/** A binary heap in which each of a fixed set of items waits at most once, for the time at which it is due. */
export class EventQueue {
  size = 0
  /** The heap's first `size` places. No time is earlier than its parent's, at (place − 1) >> 1. */
  private readonly times: Float64Array
  private readonly items: Int32Array
  /** Where each item is in the heap, or −1. */
  private readonly places: Int32Array

  constructor(items: number) {
    this.times = new Float64Array(items)
    this.items = new Int32Array(items)
    this.places = new Int32Array(items).fill(-1)
  }

  get firstItem(): number {
    return this.items[0]
  }

  get firstTime(): number {
    return this.times[0]
  }

  clear(): void {
    for (let place = 0; place < this.size; place++) this.places[this.items[place]] = -1
    this.size = 0
  }

  /** Adds the item or moves it. */
  set(item: number, time: number): void {
    const place = this.places[item] < 0 ? this.size++ : this.places[item]
    this.times[place] = time
    this.settle(item, place)
  }

  remove(item: number): void {
    const place = this.places[item]
    if (place < 0) return
    this.places[item] = -1
    if (place === --this.size) return
    // The heap's last item fills the hole.
    this.times[place] = this.times[this.size]
    this.settle(this.items[this.size], place)
  }

  /** Moves an item, whose time is at `place`, up or down until the heap is in order. */
  private settle(item: number, place: number): void {
    const { times, items, places } = this
    const time = times[place]
    const start = place
    while (place > 0) {
      const parent = (place - 1) >> 1
      if (times[parent] <= time) break
      times[place] = times[parent]
      places[(items[place] = items[parent])] = place
      place = parent
    }
    if (place === start) {
      const { size } = this
      for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
        if (child + 1 < size && times[child + 1] < times[child]) child++
        if (times[child] >= time) break
        times[place] = times[child]
        places[(items[place] = items[child])] = place
        place = child
      }
    }
    times[place] = time
    items[place] = item
    places[item] = place
  }
}
