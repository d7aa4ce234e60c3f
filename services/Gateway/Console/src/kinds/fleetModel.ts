// A fleet's problem document, as far as the console shows and edits it. Distances are in km, and
// times in days.

export interface MeterState {
  reading: number;
  at: number;
  perDay?: number;
  /** A later reading that is too far off to believe until it is settled. */
  queried?: { reading: number; at: number };
}

export interface Repair {
  time: number;
  hours?: number;
  cost: number;
}

export interface Service {
  id: string;
  lastRepair?: number;
  lastKm?: number;
  dueKm?: number;
  dueHours?: number;
  everyDays?: number;
  everyMonths?: number;
  everyKm?: number;
  everyHours?: number;
  time?: number;
  hours?: number;
  cost?: number;
  fault?: { description: string };
}

export interface Vehicle {
  id: string;
  class?: string;
  site?: string;
  until?: number;
  odometer?: MeterState;
  hourMeter?: MeterState;
  components?: Service[];
}

export interface Workshop {
  id: string;
  teams: number;
  setupTime: number;
  setupHours?: number;
  setupCost: number;
  opens?: string;
  closes?: string;
  workingDays?: string[];
  holidays?: number[];
  closures?: { from: number; to: number }[];
  repairs: Record<string, Repair>;
}

export const recurs = (service: Service) =>
  (service.everyDays ?? service.everyMonths ?? service.everyKm ?? service.everyHours) !== undefined;

export const isRetired = (vehicle: Vehicle, now: number) =>
  vehicle.until !== undefined && vehicle.until <= now;
