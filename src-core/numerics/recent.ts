function areEqual(first: number[], second: number[]): boolean {
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false
  return true
}

/** Keeps the last few results of a costly function of some numbers. */
export class Recent<T> {
  private readonly known: { numbers: number[]; result: T }[] = []

  constructor(private readonly most: number) {}

  /** `compute` gets the result that is forgotten to make room, whose memory it may use again. */
  of(numbers: number[], compute: (spare?: T) => T): T {
    const { known } = this
    for (let i = known.length - 1; i >= 0; i--)
      if (areEqual(known[i].numbers, numbers)) return known[i].result
    const result = compute(known.length === this.most ? known.shift()?.result : undefined)
    known.push({ numbers, result })
    return result
  }
}
