// What an Arrow schema says of the columns. Parquet files from pyarrow, pandas and polars carry one too.
import type { DataType, Schema } from '@uwdata/flechette';
import { isUsualName } from '../../prices/roles.js';
import { MICROS_PER_DAY } from '../../time/dates.js';
import type { Column } from '../columnar/columnar-file.js';
import type { TimeType } from '../columnar/time-counts.js';
import { checkMessage } from './flatbuffers.js';
import { tableFromIPC, Type } from './flechette.js';

/** By Arrow's number for seconds, milliseconds, microseconds and nanoseconds. */
const NANOS_PER_UNIT = [1e9, 1e6, 1e3, 1];
const LISTS: number[] = [Type.List, Type.LargeList, Type.FixedSizeList, Type.ListView, Type.LargeListView];

const isTimeName = (name: string, timeName?: string): boolean =>
  timeName === undefined ? isUsualName(name, ['time']) : name === timeName;

function timeTypeOf(type: DataType, isNamedTime: boolean): TimeType | undefined {
  if (type.typeId === Type.Timestamp)
    return { kind: 'stamp', nanosPerUnit: NANOS_PER_UNIT[type.unit], isUtc: Boolean(type.timezone) };
  if (type.typeId === Type.Date)
    return { kind: 'date', nanosPerUnit: type.unit === 0 ? 1000 * MICROS_PER_DAY : 1e6, isUtc: false };
  // pandas has no type for a time of day, so its users keep one as a duration. Any other duration is a number.
  if (type.typeId === Type.Time || (type.typeId === Type.Duration && isNamedTime))
    return { kind: 'clock', nanosPerUnit: NANOS_PER_UNIT[type.unit], isUtc: false };
  return undefined;
}

const childrenOf = (type: DataType): DataType[] => ('children' in type ? type.children.map((field) => field.type) : []);

export function columnsOf({ fields }: Schema, timeName?: string): Column[] {
  return fields.map(({ name, type }) => {
    const held = type.typeId === Type.Dictionary ? type.dictionary : type;
    const children = childrenOf(held);
    const isPlainList = LISTS.includes(held.typeId) && childrenOf(children[0]).length === 0;
    return {
      name,
      time: timeTypeOf(type, isTimeName(name, timeName)),
      isNumeric: ([Type.Int, Type.Float, Type.Decimal, Type.Duration] as number[]).includes(held.typeId),
      isNested: children.length > 0 && !isPlainList && held.typeId !== Type.RunEndEncoded,
    };
  });
}

/** The zone of the time column, or else the one that all timestamps share. */
export function timeZoneOf({ fields }: Schema, timeName?: string): string | undefined {
  const timestamps = fields.flatMap(({ name, type }) =>
    type.typeId === Type.Timestamp ? [{ name, zone: type.timezone }] : [],
  );
  const named = timestamps.filter(({ name }) => isTimeName(name, timeName));
  const zones = new Set((named.length > 0 ? named : timestamps).flatMap(({ zone }) => zone ?? []));
  return zones.size === 1 ? [...zones][0] : undefined;
}

/** What Parquet's own types leave out. A schema that cannot be read says nothing. */
export function embeddedSchema(
  base64: string,
  timeName?: string,
): { timeZone?: string; durations: Map<string, TimeType> } {
  try {
    const bytes = Buffer.from(base64, 'base64');
    const start = bytes.readInt32LE() === -1 ? 8 : 4;
    const message = bytes.subarray(0, start + bytes.readUInt32LE(start - 4));
    checkMessage(message.subarray(start), 0);
    const { schema } = tableFromIPC([new Uint8Array(message)]);
    const durations = columnsOf(schema, timeName).flatMap(({ name, time }) =>
      time?.kind === 'clock' ? [[name, time] as const] : [],
    );
    return { timeZone: timeZoneOf(schema, timeName), durations: new Map(durations) };
  } catch {
    return { durations: new Map() };
  }
}
