import { DateTime } from 'luxon';
import type { Fault } from '../api/client';
import type { JsonObject } from '../api/schedules';
import { distanceOf } from '../kinds/units';
import { isFilled, type Entry } from './EntryRows';

export interface FleetForm {
  name: string;
  start: string;
  unit: string;
  currency: string;
  bays: string;
  opens: string;
  closes: string;
  days: string;
  services: Entry[];
  vehicles: Entry[];
}

const numberOf = (text?: string) => (text ? Number(text) : undefined);
const nameOf = (entry: Entry) => entry.name?.trim() ?? '';

/** The problem document of a fleet in hours, in the browser's time zone. */
export function fleetOf(form: FleetForm): JsonObject {
  const services = form.services.filter(isFilled);
  const vehicles = form.vehicles.filter(isFilled);
  if (vehicles.length === 0 || services.length === 0) {
    throw new Error('Enter at least one service and one vehicle.');
  }
  const endless = services.find(({ months, distance }) => !months && !distance);
  if (endless) throw new Error(`Give ${nameOf(endless)} an interval in months or in ${form.unit}.`);

  const distance = distanceOf({
    hasWholePeriods: false,
    distance: form.unit === 'miles' ? 'miles' : 'km',
  });
  const repairs = services.map(
    (service) =>
      [
        nameOf(service),
        { hours: numberOf(service.hours), cost: numberOf(service.cost) ?? 0 },
      ] as const,
  );
  const vehicleOf = (vehicle: Entry) => ({
    id: nameOf(vehicle),
    odometer: vehicle.odometer
      ? {
          [distance.reading]: Number(vehicle.odometer),
          [distance.perDay]: numberOf(vehicle.perDay),
        }
      : undefined,
    components: services.map((service) => ({
      id: nameOf(service),
      everyMonths: numberOf(service.months),
      [distance.every]: numberOf(service.distance),
      lastRepair: vehicle.serviced === '' ? undefined : vehicle.serviced,
    })),
  });
  return {
    kind: 'fleet',
    name: form.name,
    calendar: { start: form.start, unit: 'day', timeZone: DateTime.now().zoneName },
    waiting: 'on-road',
    currency: form.currency.trim().toUpperCase() || undefined,
    showDistancesIn: distance.unit,
    workshops: [
      {
        id: 'Workshop',
        teams: Number(form.bays),
        opens: form.opens,
        closes: form.closes,
        workingDays: form.days ? form.days.split(',') : undefined,
        repairs: Object.fromEntries(repairs),
      },
    ],
    vehicles: vehicles.map(vehicleOf),
  };
}

/** A fault of the document, with its vehicle and service named as they were typed. */
export function describeFault({ path, message }: Fault, form: FleetForm) {
  const named = (list: string, entries: Entry[]) =>
    entries.filter(isFilled)[Number(new RegExp(`${list}\\[(\\d+)]`).exec(path)?.[1])]?.name;
  const place = [
    named('vehicles', form.vehicles),
    named('components', form.services),
    path
      .split('.')
      .at(-1)
      ?.replace(/^\w+\[\d+]$/, ''),
  ];
  return `${place.filter(Boolean).join(', ')}: ${message}`;
}
