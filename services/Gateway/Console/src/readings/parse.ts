import { fromCsv } from '../ui/csv';

/**
 * A reading as people write it: 51772, 51,772, 51.772, 51 772,5 or 51772.5. Three digits after a
 * mark are thousands.
 */
export function readingOf(text: string) {
  const [, whole, fraction = '0'] =
    /^([1-9]\d{0,2}(?:[.,'\s]\d{3})+|\d+)(?:[.,](\d+))?$/.exec(text.trim()) ?? [];
  return whole === undefined ? undefined : Number(`${whole.replace(/\D/g, '')}.${fraction}`);
}

const keyOf = (name: string) => name.toLowerCase().replace(/[\s_-]+/g, '');

function unitOf(header: string) {
  if (/\b(miles?|mi)\b/i.test(header)) return 'miles';
  return /\b(km|kilomet)/i.test(header) ? 'km' : undefined;
}

export interface Pasted {
  /** By vehicle, as written. */
  readings: Map<string, string>;
  /** What could not be used, and why. */
  faults: string[];
}

/**
 * Two columns are matched by the vehicles' names. One column runs down `below`, the vehicles from
 * the cursor on.
 */
export function readPasted(
  text: string,
  vehicles: string[],
  below: string[],
  unit: string,
): Pasted {
  const lines = text.trimEnd().split(/\r?\n/);
  const known = new Map([
    ...vehicles.map((id) => [keyOf(id), id] as const),
    ...vehicles.map((id) => [id, id] as const),
  ]);
  const vehicleOf = (name = '') => known.get(name) ?? known.get(keyOf(name));
  const rows = fromCsv(text);
  const pasted: Pasted = { readings: new Map(), faults: [] };

  const isOneColumn = lines.every((line) => line.trim() === '' || readingOf(line) !== undefined);
  if (isOneColumn && !rows.some((cells) => cells.length > 1 && vehicleOf(cells[0]) !== undefined)) {
    if (lines.length > below.length) {
      pasted.faults.push(
        `There are ${lines.length} readings for ${below.length} rows, so none was taken.`,
      );
    } else lines.forEach((line, index) => pasted.readings.set(below[index] ?? '', line.trim()));
    return pasted;
  }

  for (const [index, [name = '', reading = '', ...rest]] of rows.entries()) {
    const vehicle = vehicleOf(name);
    const fault = (cause: string) => pasted.faults.push(`Line ${index + 1}: ${cause}.`);
    if (index === 0 && vehicle === undefined && readingOf(reading) === undefined) {
      if ((unitOf(reading) ?? unit) === unit || unit === 'hours') continue;
      fault(`the heading is “${reading}”, but this fleet counts in ${unit}, so nothing was taken`);
      break;
    }
    if (reading === '') continue;
    if (vehicle === undefined) fault(`there is no vehicle “${name}”`);
    else if (rest.some(Boolean)) fault(`${vehicle} has more than two columns`);
    else if (pasted.readings.has(vehicle)) {
      fault(`${vehicle} is there a second time, and its first reading was kept`);
    } else pasted.readings.set(vehicle, reading);
  }
  return pasted;
}
