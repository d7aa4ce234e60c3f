import type { Units } from '../api/schedules';
import { number } from '../ui/words';

/** The fields in which a report gives a reading. */
export type Meter = 'km' | 'miles' | 'hours';

export const meterLabel: Record<Meter, string> = {
  km: 'Odometer, km',
  miles: 'Odometer, miles',
  hours: 'Engine hours',
};

const kmPerMile = 1.609344;

/** A problem holds kilometres. This gives a fleet's own unit, and the fields that take it. */
export function distanceOf({ distance: unit = 'km' }: Units) {
  const isMiles = unit === 'miles';
  const fromKm = (km: number) => Math.round((isMiles ? km / kmPerMile : km) * 10) / 10;
  return {
    unit,
    fromKm,
    describe: (km: number) => `${number(fromKm(km))} ${unit}`,
    every: isMiles ? 'everyMiles' : 'everyKm',
    last: isMiles ? 'lastMiles' : 'lastKm',
    reading: isMiles ? 'miles' : 'reading',
    perDay: isMiles ? 'milesPerDay' : 'perDay',
  };
}

/** A currency that is no ISO code is written as the fleet gave it. */
export function moneyWriter(currency?: string) {
  if (!currency) return number;
  if (!/^[A-Z]{3}$/.test(currency)) {
    return (value: number) => `${currency}${/\p{L}$/u.test(currency) ? ' ' : ''}${number(value)}`;
  }
  const exact = new Intl.NumberFormat('en', {
    style: 'currency',
    currency,
    trailingZeroDisplay: 'stripIfInteger',
  });
  return (value: number) => exact.format(Math.abs(value) >= 1000 ? Math.round(value) : value);
}
