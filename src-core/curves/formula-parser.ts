import { UsageError } from '../errors'

export type Operator = '+' | '-' | '*' | '/' | '^'

export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'x' }
  | { kind: 'parameter'; index: number }
  | { kind: 'function'; apply: (value: number) => number; argument: Expression }
  | { kind: 'operation'; operator: Operator; left: Expression; right: Expression }

export interface Formula {
  expression: Expression
  /** The free names, in the order in which they first appear. */
  names: string[]
}

export const FORMULA_LIMITS = { characters: 300, parameters: 8 }

const { exp, log, log10, log2, sqrt, abs, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh } = Math
const FUNCTIONS = new Map<string, (value: number) => number>(
  Object.entries({
    exp,
    ln: log,
    log,
    log10,
    log2,
    sqrt,
    abs,
    sin,
    cos,
    tan,
    asin,
    acos,
    atan,
    sinh,
    cosh,
    tanh
  })
)

const NUMBER = /^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/
const NAME = /^\p{L}/u
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\p{L}[\p{L}\d_₀-₉]*|\*\*|\S/gu
const SPELLINGS = new Map(Object.entries({ '**': '^', '·': '*', '×': '*', '−': '-', π: 'pi' }))

interface Token {
  /** Empty at the end of the formula. */
  text: string
  at: number
}

function operation(operator: Operator, left: Expression, right: Expression): Expression {
  return { kind: 'operation', operator, left, right }
}

/** Recursive descent. Powers bind tightest and from the right, so −x^2 is −(x^2) and 2^3^2 is 2^9. */
class Parser {
  readonly names: string[] = []
  private readonly tokens: Token[]
  private place = 0

  constructor(text: string) {
    this.tokens = [...text.matchAll(TOKEN)].map(({ 0: word, index }) => ({
      text: SPELLINGS.get(word) ?? word,
      at: index
    }))
    this.tokens.push({ text: '', at: text.length })
  }

  whole(): Expression {
    const expression = this.sum()
    if (this.next.text !== '') this.refuseAfterValue()
    return expression
  }

  private get next(): Token {
    return this.tokens[this.place]
  }

  private take<Text extends string>(...texts: Text[]): Text | undefined {
    const found = texts.find((text) => text === this.next.text)
    if (found) this.place++
    return found
  }

  private refuse({ text, at }: Token, problem: string): never {
    throw new UsageError(
      `The formula cannot be read at ${text ? `character ${at + 1}, “${text}”` : 'its end'}. ${problem}`
    )
  }

  private refuseAfterValue(): never {
    const { text } = this.next
    if (text === '') this.refuse(this.next, 'A bracket is still open. Close it with ).')
    if (text === ')')
      this.refuse(this.next, 'This bracket closes nothing. Remove it, or add the opening one.')
    if (text === '=') this.refuse(this.next, 'Give only the right-hand side of the equation.')
    if (text === '(' || NAME.test(text) || NUMBER.test(text))
      this.refuse(this.next, 'An operator is missing before it. Write * for a product.')
    this.refuse(
      this.next,
      'Use only numbers with a decimal point, plain names, round brackets and + - * / ^.'
    )
  }

  private sum(): Expression {
    let left = this.product()
    for (let operator; (operator = this.take('+', '-'));) left = operation(operator, left, this.product())
    return left
  }

  private product(): Expression {
    let left = this.signed()
    for (let operator; (operator = this.take('*', '/'));) left = operation(operator, left, this.signed())
    return left
  }

  private signed(): Expression {
    if (this.take('-')) return operation('*', { kind: 'number', value: -1 }, this.signed())
    if (this.take('+')) return this.signed()
    const base = this.value()
    return this.take('^') ? operation('^', base, this.signed()) : base
  }

  private bracketed(): Expression {
    const inside = this.sum()
    if (!this.take(')')) this.refuseAfterValue()
    return inside
  }

  private value(): Expression {
    if (this.take('(')) return this.bracketed()
    const token = this.next
    if (!NUMBER.test(token.text) && !NAME.test(token.text))
      this.refuse(token, 'Put a number, a name or an opening bracket here.')
    this.place++
    return NUMBER.test(token.text) ? { kind: 'number', value: Number(token.text) } : this.named(token)
  }

  private named(token: Token): Expression {
    const name = token.text
    const apply = FUNCTIONS.get(name)
    if (this.take('(')) {
      if (apply) return { kind: 'function', apply, argument: this.bracketed() }
      this.refuse(
        token,
        `There is no such function. Write * for a product, or use one of ${[...FUNCTIONS.keys()].join(', ')}.`
      )
    }
    if (apply) this.refuse(token, `Put the function's argument in brackets, as in ${name}(x).`)
    if (name === 'x') return { kind: 'x' }
    if (name === 'pi') return { kind: 'number', value: Math.PI }
    // Fitted as parameters, these would silently trade off against the decay time or the frequency.
    if (name === 'e' && this.next.text === '^') this.refuse(token, 'Write exp(…) for a power of e.')
    if (/^pi$/i.test(name)) this.refuse(token, 'Write pi in small letters.')
    if (!this.names.includes(name)) this.names.push(name)
    return { kind: 'parameter', index: this.names.indexOf(name) }
  }
}

/** Reads a formula in x into a tree. The text is never run as code. */
export function parseFormula(text: string): Formula {
  if (text.length > FORMULA_LIMITS.characters)
    throw new UsageError(
      `The formula has ${text.length} characters. Shorten it to ${FORMULA_LIMITS.characters} or fewer.`
    )
  const parser = new Parser(text)
  return { expression: parser.whole(), names: parser.names }
}

export type Evaluate = (x: number, parameters: number[]) => number

const COMBINED: Record<Operator, (left: Evaluate, right: Evaluate) => Evaluate> = {
  '+': (left, right) => (x, p) => left(x, p) + right(x, p),
  '-': (left, right) => (x, p) => left(x, p) - right(x, p),
  '*': (left, right) => (x, p) => left(x, p) * right(x, p),
  '/': (left, right) => (x, p) => left(x, p) / right(x, p),
  '^': (left, right) => (x, p) => left(x, p) ** right(x, p)
}

export function evaluatorOf(expression: Expression): Evaluate {
  switch (expression.kind) {
    case 'number':
      return () => expression.value
    case 'x':
      return (x) => x
    case 'parameter':
      return (_, parameters) => parameters[expression.index]
    case 'function': {
      const argument = evaluatorOf(expression.argument)
      return (x, parameters) => expression.apply(argument(x, parameters))
    }
    case 'operation':
      return COMBINED[expression.operator](evaluatorOf(expression.left), evaluatorOf(expression.right))
  }
}

/** The degree of an expression as a polynomial in the leaves that count. It is infinite if there is no such polynomial. */
export function degreeOf(expression: Expression, counts: (leaf: Expression) => boolean): number {
  if (expression.kind === 'function') return degreeOf(expression.argument, counts) > 0 ? Infinity : 0
  if (expression.kind !== 'operation') return counts(expression) ? 1 : 0
  const [left, right] = [expression.left, expression.right].map((side) => degreeOf(side, counts))
  if (expression.operator === '*') return left + right
  if (expression.operator === '/') return right > 0 ? Infinity : left
  if (expression.operator === '^') return left + right > 0 ? Infinity : 0
  return Math.max(left, right)
}
