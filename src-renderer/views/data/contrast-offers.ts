import type { Offer } from '../../../src-core/importing/offers'

/** A reading with only the sentences that set it apart from the others on offer. */
export interface Contrasted {
  offer: Offer
  heading: string
  rest: string[]
}

/** What all readings agree on is said once. Those with the same picture share a card, so that no two cards look alike. */
export function contrasted(offers: Offer[]): { shared: string[]; cards: Contrasted[][] } {
  const all = offers.map(({ description }) => description.split(/(?<=\.) (?!By their)(?=[A-Z−])/))
  const holders = (sentence: string): number => all.filter((own) => own.includes(sentence)).length
  const common = all[0].filter((sentence) => holders(sentence) === all.length)
  const shared = all.some((own) => own.length === common.length) ? [] : common
  const headings = new Set<string>()
  const cards = new Map<string, Contrasted[]>()
  offers.forEach((offer, i) => {
    const own = all[i].filter((sentence) => !shared.includes(sentence))
    // The heading is what the fewest others say. Of such sentences the shortest is taken.
    const [heading] = own.toSorted(
      (a, b) =>
        Number(headings.has(a)) - Number(headings.has(b)) || holders(a) - holders(b) || a.length - b.length
    )
    headings.add(heading)
    const { sketches, traces, curve } = offer.picture
    const picture = JSON.stringify([sketches, traces, curve])
    const rest = own.filter((sentence) => sentence !== heading)
    cards.set(picture, [...(cards.get(picture) ?? []), { offer, heading, rest }])
  })
  return { shared, cards: [...cards.values()] }
}
