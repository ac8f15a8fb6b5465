import { Random } from '../../../src-core/numerics/random'

/** Random choices that keep a list of how they fell, so that a failure can say what the file was. */
export class Dice extends Random {
  readonly traits: string[] = []

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]
  }

  weighted(shares: Record<string, number>): string {
    return this.pick(Object.entries(shares).flatMap(([name, share]) => Array<string>(share).fill(name)))
  }

  trait<T>(name: string, items: readonly T[]): T {
    const item = this.pick(items)
    this.traits.push(`${name}=${item}`)
    return item
  }

  sometimes(name: string, probability: number) {
    const happens = this.uniform() < probability
    if (happens) this.traits.push(name)
    return happens
  }

  between(low: number, high: number) {
    return low + (high - low) * this.uniform()
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, key: this.uniform() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item)
  }
}
