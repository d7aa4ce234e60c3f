import { bisector } from 'd3-array';
import type { Change, Row } from '../api/plans';
import type { Outage, Schedule } from '../api/schedules';
import type { LaneBy, Profile } from '../kinds/profile';
import type { Clock } from '../time/clock';
import type { Span } from '../time/ticks';
import { distinct, inOrder } from '../ui/words';
import { closedHours } from './closedHours';

/** Rows with the same asset, resource and times are one bar: a visit. */
export interface Bar {
  /** The first row, whose times stand for all. */
  row: Row;
  rows: Row[];
  lane: Lane;
  /** When its lead-in begins: the drive, the wait or the setup. */
  begins: number;
  /** Bars that overlap in a lane are stacked on tracks. */
  track: number;
  /** When the next bar on its track begins; a label may run on until then. */
  roomUntil: number;
  isChanged: boolean;
}

export interface Lane {
  id: string;
  index: number;
  top: number;
  height: number;
  bars: Bar[];
  /** Where changed work used to be. */
  ghosts: Row[];
  outages: Outage[];
  /** When its resource has no shift. */
  closed: Span[];
}

export interface Layout {
  lanes: Lane[];
  laneBy: LaneBy;
  /** In characters. */
  longestName: number;
  trackHeight: number;
  height: number;
  extent: Span;
}

export interface Source {
  rows: Row[];
  changes: Change[];
  schedule: Pick<Schedule, 'resources' | 'situation'>;
  laneBy: LaneBy;
  clock: Clock;
  /** Keeps only the lanes with a row that passes. */
  filter?: (row: Row, isChanged: boolean) => boolean;
}

const tolerance = 1e-6;

export const beginsAt = (row: Row) =>
  Math.min(row.start, row.arrive ?? Infinity, row.depart ?? Infinity, row.setupStart ?? Infinity);

export const isSameWork = (a: Row, b: Row) => a.task === b.task && (a.pass ?? 0) === (b.pass ?? 0);

function grouped<T>(items: T[], keyOf: (item: T) => string | undefined) {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item) ?? '';
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Fills a lane, and returns how many tracks it needs. */
function stack(lane: Lane, rows: Row[], laneBy: LaneBy, isChanged: (row: Row) => boolean) {
  const lastOnTrack: Bar[] = [];
  for (const row of rows.sort((a, b) => a.start - b.start)) {
    const visit = lastOnTrack.find(
      ({ row: it }) =>
        it.start === row.start &&
        it.end === row.end &&
        it.asset === row.asset &&
        it.resource === row.resource,
    );
    if (visit) {
      visit.rows.push(row);
      visit.isChanged ||= isChanged(row);
      continue;
    }
    // A wait may overlap the work before it, and needs no track of its own.
    const before = lastOnTrack.find((bar) => bar.row.end <= row.start + tolerance);
    const bar = {
      row,
      rows: [row],
      lane,
      // A setup needs only the machine.
      begins: laneBy === 'worker' ? row.start : beginsAt(row),
      track: before?.track ?? lastOnTrack.length,
      roomUntil: Infinity,
      isChanged: isChanged(row),
    };
    if (before) {
      bar.begins = Math.max(bar.begins, before.row.end);
      before.roomUntil = bar.begins;
    }
    lastOnTrack[bar.track] = bar;
    lane.bars.push(bar);
  }
  return Math.max(1, lastOnTrack.length);
}

/** The lanes that are shown even while they have no work. */
function standingLanes({ resources }: Source['schedule'], laneBy: LaneBy) {
  if (laneBy === 'asset') return [];
  return resources.filter(
    ({ isPool, isWorker = false }) => !isPool && isWorker === (laneBy === 'worker'),
  );
}

export function layOut({ rows, changes, schedule, laneBy, clock, filter }: Source): Layout {
  const changed = grouped(
    changes.flatMap(({ after }) => after ?? []),
    (row) => row.task,
  );
  const isChanged = (row: Row) =>
    changed.get(row.task)?.some((it) => it.start === row.start && it.resource === row.resource) ??
    false;
  const own = grouped(rows, (row) => row[laneBy]);
  const ghosts = grouped(
    changes.flatMap(({ before }) => before ?? []),
    (row) => row[laneBy],
  );
  const outages = grouped(schedule.situation.outages, (outage) => outage.resource);
  const standing = standingLanes(schedule, laneBy);
  const ids = [...new Set([...standing.map(({ id }) => id), ...own.keys(), ...ghosts.keys()])]
    .filter((id) => id !== '' || laneBy !== 'worker')
    .filter(
      (id) =>
        !filter ||
        own.get(id)?.some((row) => filter(row, isChanged(row))) ||
        ghosts.get(id)?.some((row) => filter(row, true)),
    )
    .sort(inOrder);

  const extent = extentOf(rows.concat([...ghosts.values()].flat()), schedule.situation.now);
  const closed = closedHours(standing, clock, extent);
  const trackHeight = trackHeightFor(ids.length);
  let height = 0;
  const lanes = ids.map((id, index) => {
    const lane: Lane = {
      id,
      index,
      top: height,
      height: 0,
      bars: [],
      ghosts: ghosts.get(id) ?? [],
      outages: outages.get(id) ?? [],
      closed: closed.get(id) ?? [],
    };
    lane.height = stack(lane, own.get(id) ?? [], laneBy, isChanged) * trackHeight;
    height += lane.height;
    return lane;
  });
  const longestName = ids.reduce((most, id) => Math.max(most, id.length), 4);
  return { lanes, laneBy, longestName, trackHeight, height, extent };
}

function extentOf(rows: Row[], now: number): Span {
  const from = rows.reduce((least, row) => Math.min(least, beginsAt(row)), now);
  const to = rows.reduce((most, row) => Math.max(most, row.end), Math.max(now, from + 1));
  return [from - (to - from) * 0.015, to + (to - from) * 0.04];
}

const byTop = bisector((lane: Lane) => lane.top);

export const laneAt = ({ lanes }: Layout, y: number) =>
  lanes[Math.max(0, byTop.right(lanes, y) - 1)];

/** The bar of a row, or of the same work where it has moved to. */
export function barOf({ lanes }: Layout, wanted: Row) {
  const found = lanes.flatMap((lane) =>
    lane.bars.filter((bar) => bar.rows.some((row) => isSameWork(row, wanted))),
  );
  return found.find((bar) => bar.row.resource === wanted.resource) ?? found[0];
}

/** How bars are named, coloured and marked. */
export interface Look {
  labelOf: (bar: Bar) => string;
  /** An index into the theme's series, or undefined for what is no work, such as a break. */
  colourOf: (row: Row) => number | undefined;
  legend: string[];
  isPinned: (row: Row) => boolean;
  isAlarming: (row: Row) => boolean;
}

export function lookOf(
  { rows, schedule, laneBy }: Source,
  profile: Profile,
  notes?: ReturnType<Required<Profile>['annotate']>,
): Look {
  const { pins, breakdowns, completions } = schedule.situation;
  const groupOf = (row: Row) => notes?.nameOf(row) ?? profile.colourBy(row, laneBy);
  const legend = distinct(rows.map((row) => row.asset && groupOf(row)));
  const colours = new Map(legend.map((name, index) => [name, index]));
  const partOf = (row: Row) => {
    const owner = row.asset ?? row.resource ?? '';
    const part = row.task.startsWith(`${owner}/`) ? row.task.slice(owner.length + 1) : row.task;
    return notes?.nameOf(row) ?? row.label ?? profile.plain?.(part) ?? part;
  };
  return {
    legend,
    colourOf: (row) => (row.asset ? colours.get(groupOf(row)) : undefined),
    labelOf: ({ row, rows: all }) => {
      if (laneBy === 'asset') {
        if (row.task !== row.asset) return all.map(partOf).join(' + ');
        return row.share === undefined ? '' : (row.resource ?? '');
      }
      return row.task === partOf(row) ? row.task : (row.asset ?? partOf(row));
    },
    isPinned: (row) => notes?.isPinned(row) ?? Object.hasOwn(pins, row.task),
    isAlarming: (row) =>
      row.overrunning === true ||
      (Object.hasOwn(breakdowns, row.task) && !Object.hasOwn(completions, row.task)),
  };
}

/** In pixels. Few lanes are drawn taller, to fill the chart. */
function trackHeightFor(lanes: number) {
  if (lanes <= 6) return 52;
  return lanes <= 11 ? 38 : 26;
}
