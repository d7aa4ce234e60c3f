import { least } from 'd3-array';
import type { Bar, Lane, Layout } from './layout';

/** Where a bar is being taken to, by pointer or by keys. */
export interface Move {
  bar: Bar;
  lane: Lane;
  start: number;
}

export const isElsewhere = ({ bar, lane, start }: Move) =>
  lane !== bar.lane || start !== bar.row.start;

/** Steps in time and across lanes, by arrow key. */
export const arrows: Record<string, [along: number, across: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The next bar in its lane, or the nearest in time in the next lane that has any. */
export function neighbour({ lanes }: Layout, bar: Bar, [along, across]: [number, number]) {
  if (across === 0) return bar.lane.bars[bar.lane.bars.indexOf(bar) + along];
  for (let lane = lanes[bar.lane.index + across]; lane; lane = lanes[lane.index + across]) {
    if (lane.bars.length > 0) {
      return least(lane.bars, (other) => Math.abs(other.row.start - bar.row.start));
    }
  }
  return undefined;
}
