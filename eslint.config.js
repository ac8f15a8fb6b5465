import { builtinModules } from 'node:module'
import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'
import { layers } from './scripts/lint-layers.ts'

const NODE = {
  group: ['node:*', ...builtinModules.map((name) => `/${name}`)],
  message: 'Only src-main touches the machine.'
}
const ELECTRON = { regex: '^electron$', message: 'Only src-main/desktop imports Electron.' }
const VUE = { regex: '^(vue|pinia)$|src-renderer', message: 'Only src-renderer holds the interface.' }
const MAIN = { regex: 'src-main', message: 'src-core depends on nothing else in the project.' }
const MAIN_VALUES = {
  regex: 'src-main',
  allowTypeImports: true,
  message: 'The renderer reaches src-main only through the preload API.'
}

const FLAG = String.raw`/(^|\s|(?<!var)\()--[a-z]+(?![\w-]*:)/`
const FLAG_IN_TEXT = {
  selector: `Literal[value=${FLAG}], TemplateElement[value.raw=${FLAG}]`,
  message: 'src-core knows no flags. Give the error or warning a hint, and the command words it.'
}

const forbid = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] }
})

export default ts.config(
  { ignores: ['out', 'dist', '.cache'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } }
  },
  {
    files: ['src-*/**', 'scripts/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] }
  },
  { files: ['src-*/**'], plugins: { layers }, rules: { 'layers/no-circles': 'error' } },
  {
    files: ['src-core/**'],
    rules: {
      'layers/order': 'error',
      'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer'],
      'no-restricted-syntax': ['error', FLAG_IN_TEXT]
    }
  },
  forbid(['src-core/**'], NODE, ELECTRON, VUE, MAIN),
  forbid(['src-main/**'], ELECTRON, VUE),
  forbid(['src-main/desktop/**'], VUE),
  forbid(['src-renderer/**'], NODE, ELECTRON, MAIN_VALUES)
)
