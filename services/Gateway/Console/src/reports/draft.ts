import { DateTime } from 'luxon';
import type { Json, JsonObject, Report } from '../api/schedules';
import type { FormField, Known, ReportForm } from '../kinds/profile';
import type { Clock } from '../time/clock';

/**
 * What is typed, by the path of its field. A `times` field has an entry for each machine, at
 * `path/machine`.
 */
export type Values = Record<string, string>;

/**
 * Where the report dialog stands: at the choice of a form, at a report to fill one from, or at one
 * half filled in.
 */
export interface Draft {
  report?: Report;
  form?: ReportForm | 'json';
  values?: Values;
  /** The form was opened by itself, so there is no choice of forms to go back to. */
  isAlone?: boolean;
}

/** `crypto.randomUUID` is missing over plain HTTP, as on a workshop's own network. */
export const newId = () =>
  'web-' +
  [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join('');

/**
 * Ids are given once, before the first attempt, so that sending again after a lost answer stores
 * nothing twice.
 */
export const withIds = (reports: Report[]) =>
  reports.map((report) => ({ ...report, id: report.id ?? newId() }));

/** With the mistake's own time, a retraction does not keep a mistyped date as now. */
export const retractionOf = ({ id, at }: Report): Report => ({ type: 'retracted', at, report: id });

export function valuesOf(report: Report, form: ReportForm, clock: Clock): Values {
  const entries = form.fields.flatMap(({ path, input }): [string, string][] => {
    const value = report[path];
    if (typeof value === 'number') {
      return [[path, input === 'time' ? clock.toInput(value) : String(value)]];
    }
    return typeof value === 'string' ? [[path, value]] : [];
  });
  if (typeof report.at === 'number') entries.push(['at', clock.toMomentInput(report.at)]);
  return Object.fromEntries(entries);
}

function read({ path, input }: FormField, values: Values, clock: Clock): Json {
  if (input === 'times') {
    const times = Object.entries(values).filter(
      ([key, value]) => key.startsWith(`${path}/`) && value !== '',
    );
    return times.length
      ? Object.fromEntries(times.map(([key, value]) => [key.slice(path.length + 1), Number(value)]))
      : undefined;
  }
  const text = values[path]?.trim() ?? '';
  const items = text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  if (text === '') return undefined;
  if (input === 'flag') return true;
  if (input === 'words' || input === 'weekdays') return items;
  if (input === 'numbers') {
    return items.map((item) => (Number.isNaN(Number(item)) ? item : Number(item)));
  }
  if (
    input === 'number' ||
    input === 'length' ||
    ((input === 'time' || input === 'moment' || input === 'end') && !clock.calendar)
  ) {
    return Number(text);
  }
  return input === 'end' && clock.hasWholeDays
    ? DateTime.fromISO(text).plus({ days: 1 }).toISODate()
    : text;
}

function put(owner: JsonObject, [name = '', ...rest]: string[], value: Json) {
  if (rest[0] === undefined) {
    owner[name] = value;
    return;
  }
  const isList = /^\d+$/.test(rest[0]);
  owner[name] ??= isList ? [] : {};
  put(owner[name] as JsonObject, rest, value);
}

export function reportsOf(form: ReportForm, values: Values, clock: Clock, known: Known): Report[] {
  const report: Report = { type: form.type };
  for (const field of form.fields) {
    const value = read(field, values, clock);
    if (value !== undefined) put(report, field.path.split('.'), value);
  }
  return [form.finish?.(report, known) ?? report].flat();
}
