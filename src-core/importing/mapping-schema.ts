import * as z from 'zod/mini'
import { BIN_FORMS, GROUP_ROLES, LABEL_SOURCES, PHASE_UNITS, type MappingChoices } from './mapping'
import { JOINT_STATES } from './positions'

const names = z.array(z.string())
const groups = z.array(names.check(z.minLength(1), z.maxLength(3)))
const name = z.nullable(z.string())
const count = z.nullable(z.int().check(z.positive()))

export const mappingChoicesSchema: z.ZodMiniType<MappingChoices> = z.partial(
  z.strictObject({
    arrays: names,
    columnAxis: z.nullable(z.int().check(z.nonnegative())),
    content: z.enum(['shots', 'histogram']),
    bins: z.enum(BIN_FORMS),
    totalShots: count,
    signal: groups,
    labels: z.enum(LABEL_SOURCES),
    stateColumn: name,
    stateValues: z.partial(z.strictObject({ minus: names, plus: names, third: names })),
    stateColumns: z.partial(z.strictObject({ minus: groups, plus: groups, third: groups })),
    fileStates: z.array(z.nullable(z.enum(['minus', 'plus', 'third']))),
    period: count,
    block: count,
    qubit: name,
    record: name,
    by: name,
    where: names,
    plusPeak: z.nullable(z.enum(['high', 'low'])),
    qubitValues: z.array(z.strictObject({ minus: names, plus: names, third: names })),
    runs: z.int().check(z.gte(2)),
    timeAxis: z.int().check(z.nonnegative()),
    interleaved: z.boolean(),
    sampleTime: z.number().check(z.positive()),
    polar: z.enum(PHASE_UNITS),
    ignore: z.array(z.number()).check(z.minLength(1), z.maxLength(2)),
    unwrap: z.number().check(z.positive()),
    magnitude: z.literal(true),
    herald: groups.check(z.minLength(1)),
    calibrationPoints: z
      .array(z.array(z.int()).check(z.minLength(1)))
      .check(z.minLength(2), z.maxLength(Math.max(...JOINT_STATES))),
    joint: z.literal(true),
    secondBy: z.string(),
    sequence: z.string(),
    basis: names.check(z.minLength(1)),
    readout: z.string(),
    groupsAre: z.enum(GROUP_ROLES),
    axes: names.check(z.minLength(1))
  })
)
