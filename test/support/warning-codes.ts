import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'

function* nodesOf(node) {
  yield node
  const children = []
  ts.forEachChild(node, (child) => void children.push(child))
  for (const child of children) yield* nodesOf(child)
}

/** The `code` of every object in the source that also has a message, written out or spread in. */
export function warningCodesInSource() {
  const texts = ['src-core', 'src-main'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => readFileSync(join(folder, name), 'utf8'))
  )
  const constants = new Map(
    [...texts.join('\n').matchAll(/const ([A-Z_]+) = '([^']*)'/g)].map(([, name, value]) => [name, value])
  )
  const valuesOf = (node) => {
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(valuesOf)
    if (ts.isStringLiteralLike(node)) return [node.text]
    return ts.isIdentifier(node) && constants.has(node.text) ? [constants.get(node.text)] : []
  }
  const codes = texts
    .filter((text) => /\bcode:/.test(text))
    .flatMap((text) => [...nodesOf(ts.createSourceFile('any.ts', text, ts.ScriptTarget.Latest))])
    .filter(ts.isObjectLiteralExpression)
    .filter(({ properties }) =>
      properties.some((each) => each.name?.text === 'message' || ts.isSpreadAssignment(each))
    )
    .flatMap(({ properties }) => properties.filter((each) => each.name?.text === 'code' && each.initializer))
    .flatMap(({ initializer }) => valuesOf(initializer))
  return [...new Set(codes)].sort()
}
