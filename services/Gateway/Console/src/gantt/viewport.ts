import { scaleLinear } from 'd3-scale';
import type { Span } from '../time/ticks';
import { laneAt, type Bar, type Lane, type Layout } from './layout';

export const axisHeight = 44;

const leastBarWidth = 3;

/** How far beside a thin bar a pointer still takes hold of it. */
const reach = 5;

/** The part of a layout that is on the screen, in CSS pixels from the canvas's corner. */
export class Viewport {
  readonly gutter: number;
  readonly x;

  constructor(
    readonly layout: Layout,
    readonly span: Span,
    readonly width: number,
    readonly height: number,
    readonly scrollTop: number,
  ) {
    this.gutter = Math.round(Math.min(layout.longestName * 6.8 + 26, width * 0.3, 200));
    this.x = scaleLinear(span, [this.gutter, width]);
  }

  get lanes() {
    const indexAt = (y: number) => laneAt(this.layout, y)?.index ?? 0;
    return this.layout.lanes.slice(
      indexAt(this.scrollTop),
      indexAt(this.scrollTop + this.height) + 1,
    );
  }

  topOf(lane: Lane) {
    return axisHeight + lane.top - this.scrollTop;
  }

  box(lane: Lane, track: number, start: number, end: number) {
    const { trackHeight } = this.layout;
    const margin = Math.round(trackHeight * 0.17);
    const left = this.x(start);
    const width = Math.max(leastBarWidth, this.x(end) - left - 1);
    return {
      left,
      top: this.topOf(lane) + track * trackHeight + margin,
      width,
      height: trackHeight - 2 * margin,
    };
  }

  boxOf(bar: Bar) {
    return this.box(bar.lane, bar.track, bar.row.start, bar.row.end);
  }

  laneAt(y: number) {
    return laneAt(this.layout, y - axisHeight + this.scrollTop);
  }

  barAt(x: number, y: number) {
    if (x < this.gutter || y < axisHeight) return undefined;
    let nearest: Bar | undefined;
    let least = reach;
    for (const bar of this.laneAt(y)?.bars ?? []) {
      const { left, top, width, height } = this.boxOf(bar);
      const distance = Math.max(left - x, x - left - width, top - y, y - top - height, 0);
      if (distance < least) {
        nearest = bar;
        least = distance;
      }
    }
    return nearest;
  }
}

/**
 * Keeps a span from growing far beyond the plan, shrinking to nothing, or leaving the plan behind.
 */
export function bounded([from, to]: Span, [first, last]: Span, leastLength: number): Span {
  const length = Math.min(Math.max(to - from, leastLength), 2 * (last - first));
  const middle = Math.min(Math.max((from + to) / 2, first), last);
  return [middle - length / 2, middle + length / 2];
}

export const zoomed = ([from, to]: Span, factor: number, about = (from + to) / 2): Span => [
  about - (about - from) / factor,
  about + (to - about) / factor,
];
