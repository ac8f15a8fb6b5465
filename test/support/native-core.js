// Lets Node load src-core itself. Vitest turns each use of an import into a call, which slows numerical loops.
import { existsSync, readFileSync } from 'node:fs'
import { registerHooks, stripTypeScriptTypes } from 'node:module'

/** Stripping keeps the line numbers, but cannot handle properties that a constructor's parameters declare. */
function withoutTypes(source) {
  try {
    return stripTypeScriptTypes(source)
  } catch {
    return stripTypeScriptTypes(source, { mode: 'transform' })
  }
}

registerHooks({
  resolve(specifier, context, next) {
    if (!specifier.startsWith('.') || !context.parentURL?.endsWith('.ts')) return next(specifier, context)
    const spelled = [`${specifier}.ts`, `${specifier}/index.ts`].find((each) =>
      existsSync(new URL(each, context.parentURL))
    )
    return next(spelled ?? specifier, context)
  },
  load(url, context, next) {
    if (!url.endsWith('.ts')) return next(url, context)
    return { format: 'module', source: withoutTypes(readFileSync(new URL(url), 'utf8')), shortCircuit: true }
  }
})
