const NODES = [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363]
const WEIGHTS = [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763]

export interface QuadratureRule {
  nodes: number[]
  weights: number[]
}

/** Composite eight-point Gauss–Legendre rule on [0, 1]. */
export function gaussLegendre(panels: number): QuadratureRule {
  const rule: QuadratureRule = { nodes: [], weights: [] }
  for (let panel = 0; panel < panels; panel++) {
    NODES.forEach((node, i) => {
      for (const side of [-1, 1]) {
        rule.nodes.push((panel + 0.5 + 0.5 * side * node) / panels)
        rule.weights.push((0.5 * WEIGHTS[i]) / panels)
      }
    })
  }
  return rule
}
