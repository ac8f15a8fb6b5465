import type { ZodMiniType } from 'zod/mini'
import type { Calibration } from '../calibration/calibration'
import type { Hint } from '../errors'
import type { MappingChoices } from '../importing/mapping'
import type { Dataset } from '../importing/summary'
import type { Glance, Item } from '../items'
import type { Job } from '../jobs/job'
import type { Numbers, Table } from '../presentation/columns'
import type { CsvTable } from '../presentation/csv'
import type { Sheet } from '../presentation/sheet'
import type { View } from '../shots/payload'
import type { AxisRole } from '../shots/axes'
import type { Warning } from '../values'
import type { Outcome, Part } from './parts'
import type { Declared, EnteredSettings } from './settings'

// What an analysis says about itself. The runner, the command, the window and the report know nothing else of it.

export interface Request<Settings> {
  data: Dataset | null
  /** For an analysis that keeps its files apart: every data set, of which `data` is the first. */
  runs?: Dataset[]
  /** For a series: the runs that could not be read, or that do not suit it. */
  skipped?: { name: string; problem: string }[]
  calibrations: Item<Calibration>[]
  settings: Settings
  /** Analyse only this qubit or point of the data. */
  only?: string | null
  /** Takes the results of single shots, which are too many to store, as soon as they are known. */
  deliver?(rows: Rows): Promise<void>
}

export interface Rows {
  /** How many numbers they rest on. */
  size: number
}

export type Json = { warnings: Warning[] } & Record<string, unknown>

/** How a result is shown. */
export interface Presentation<Result = unknown> {
  sheet(item: Item<Result>): Sheet
  /** Its key figure in a list, and the warnings that are flagged there. */
  glance(result: Result): Omit<Glance, 'warnings'> & { warnings?: Warning[] }
  /** The sentences of a paper's methods section, which say only what was done for these results. */
  methods(results: Result[]): (string | false)[]
  /** One sheet for the results of a data set's qubits, given with everything that was made from them. */
  overview?(items: Item[]): Sheet
  /** What a command prints, where the released keys are not those of the stored result. */
  json?(result: Result): Json
  /** For a result that sums up others: the command's JSON with it added, and the warnings to speak if not all of them. */
  summarised?(
    item: Item<Result>,
    json: Json,
    parts: (Part & { json: Json })[]
  ): { json: Json; spoken?: Warning[] }
}

/** A kind of item in a project. */
export interface ItemType<Result = unknown> {
  title: string
  /** Its section of the manual. */
  manual: string
  /** The first version of the project format that holds it. */
  projectFormat: number
  /** For each code of its own warnings: what to do, or null where the message says so. */
  remedies?: Record<string, string | null>
  /** In the tree it stands by itself, and not under its first input. */
  standsAlone?: boolean
  /** It sums up the calibrations of these. */
  sumsUp?: 'qubits' | 'points' | 'calibrations'
  /** With many qubits it is a part of their overview, and no finding by itself. */
  isInOverview?: boolean
  /** The schema of its public JSON, which is also what a project stores. */
  schema(): Promise<{ schema: ZodMiniType<Result> }>
  presentation(): Promise<{ presentation: Presentation<Result> }>
}

/** A table is written as CSV, .npy or .npz, as its file's name says. */
export interface FileContent {
  body: string | Iterable<Uint8Array> | CsvTable | Table<Numbers>
  /** What its reader must know. */
  remark?: string
}

/** A file that a result can be written to. Its key is its option on the command line. */
export interface Export<Result = unknown> {
  label: string
  /** Its suggested name, in which * stands for the result's. */
  fileName: string
  extensions: readonly string[]
  /** Why this result has no such file. */
  unless?(result: Result): string | false
  /** It is made from the rows that a run delivers, and not from the stored result. */
  isOfRows?: boolean
  /** It is one file for the calibrations of all qubits. */
  isOfChip?: boolean
  /** Likewise, but a qubit by itself has it too. Its content may refuse them with an InputError. */
  joinsQubits?: boolean
  /** Beside each qubit's file, a command writes one for all. Its content then gets their calibrations, and no result. */
  isAlsoOfChip?: boolean
  /** It is one form of a file. On the command line, `--OPTION KEY --OPTION-file FILE` asks for it. */
  formOf?: { option: string; help: string; label: string }
  /** Without a file, the command prints it: as CSV, or under this key of the JSON. */
  printedAs?: string
  content(source: ExportSource<Result>): Promise<FileContent>
}

export interface ExportSource<Result> {
  result: Result
  rows?: Rows
  calibrations: Calibration[]
  extension: string
}

/** A simulated file on the start page. */
export interface Example {
  title: string
  summary: string
  choices?: MappingChoices
  settings?: EnteredSettings
  /** The example whose calibration it is analysed with. */
  calibratedBy?: string
}

export interface Analysis<Settings = unknown, Result = unknown> extends ItemType<Result> {
  /** The words on the button that runs it. */
  action: string
  /** The same where its data is optional, and there is none. */
  actionWithoutData?: string
  /** The data that it takes. A role is listed once for each axis that may have it, and shots need no listing. */
  data?: {
    view: View
    needs: AxisRole[]
    allows: AxisRole[]
    isOptional?: boolean
    /** Each file is a run of its own, and a result may rest on several. */
    keepsFilesApart?: boolean
    /** Each run is one time, given as shots or as the calibrations that were made of them. One that cannot be used is skipped. */
    isSeries?: boolean
    /** It also takes Stim's files of bits. */
    takesBits?: boolean
    /** What the axes do not say, such as whether qubits were read together. */
    suits?(mapping: MappingChoices): boolean
  }
  /** The calibrations that it takes. A sweep's own calibration points can stand in for them. */
  calibrations?: { count: 'one' | 'each-qubit' | 'several'; isOptional?: boolean; label?: string }
  settings: Declared<Settings>
  /** The settings that gave a result, if it does not hold them all under `settings`. */
  settingsOf?(result: Result): Partial<Settings>
  /** When the window computes it: on a click by default; after each change; or as the controls move, without saving it. */
  follows?: 'changes' | 'controls'
  /** The analysis that the window runs next on each of its results. */
  leadsTo?: string
  /** Several analyses may share a command. The first describes it, and any of `chosenBy` picks another. */
  command?: { name: string; description: string } | { name: string; chosenBy: Hint }
  exports?: Record<string, Export<Result>>
  examples?: Record<string, Example>
  /** Absent where it only comes with another analysis. */
  run?(): Promise<{ run(job: Job, request: Request<Settings>): Promise<Outcome> }>
  /** What `run` hands to other threads. */
  tasks?(): Promise<object>
}
