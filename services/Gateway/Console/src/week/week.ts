import type { Row } from '../api/plans';
import type { Clock } from '../time/clock';

export const daysInWeek = 7;

/** What one team does on one day, in order. A row belongs to the day on which it starts. */
export interface TeamDay {
  team: string;
  day: number;
  rows: Row[];
}

/** A row without an asset is a break or a reload. */
export const jobsIn = (rows: Row[]) => rows.filter((row) => row.asset);

/** When the week's days begin, and then the day after. Days differ in length when the clocks change. */
export const dayStarts = (clock: Clock, first: number) =>
  Array.from({ length: daysInWeek + 1 }, (_, index) => clock.startOfDay(first, index));

/** For each team, its days from the first of `starts` up to the last. */
export function weekOf(teams: string[], rows: Row[], starts: number[]): TeamDay[][] {
  const days = starts.slice(0, -1);
  const byTeam = new Map(
    teams.map((team) => [team, days.map((day): TeamDay => ({ team, day, rows: [] }))]),
  );
  for (const row of rows) {
    const next = starts.findIndex((start) => start > row.start);
    byTeam.get(row.resource ?? '')?.[next - 1]?.rows.push(row);
  }
  return [...byTeam.values()];
}

/** A plan without a calendar counts its days from 1. */
export function dayName(clock: Clock, day: number) {
  if (clock.calendar) return clock.moment(day).toFormat('ccc d LLL');
  return `Day ${Math.round(day / clock.startOfDay(0, 1)) + 1}`;
}

export const timeOfDay = (clock: Clock, time: number) =>
  clock.moment(time).plus({ seconds: 30 }).toFormat('HH:mm');

/** From setting off for the first row to the end of the last. */
export function hoursOf(clock: Clock, rows: Row[]) {
  const from = Math.min(...rows.map((row) => row.depart ?? row.start));
  const to = Math.max(...rows.map((row) => row.end));
  return `${timeOfDay(clock, from)} – ${timeOfDay(clock, to)}`;
}
