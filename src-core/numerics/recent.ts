/** Keeps the last few results of a costly function of some numbers. */
export class Recent<T> {
  private readonly known: { numbers: number[]; result: T }[] = []

  constructor(private readonly most: number) {}

  of(numbers: number[], compute: () => T): T {
    const { known } = this
    const found = known.findLast((each) => each.numbers.every((number, i) => number === numbers[i]))
    if (found) return found.result
    const result = compute()
    if (known.push({ numbers, result }) > this.most) known.shift()
    return result
  }
}
