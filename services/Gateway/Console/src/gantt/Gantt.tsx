import { pointer } from 'd3-selection';
import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type PointerEvent,
} from 'react';
import { doneBy } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import type { Clock } from '../time/clock';
import type { Span } from '../time/ticks';
import { useSize } from '../ui/hooks';
import { useTheme } from '../ui/theme';
import type { Bar, Layout, Look } from './layout';
import { arrows, isElsewhere, neighbour, type Move } from './moves';
import { paint } from './paint';
import { usePanZoom } from './usePanZoom';
import { axisHeight, Viewport, zoomed } from './viewport';

interface Props {
  layout: Layout;
  look: Look;
  clock: Clock;
  now: number;
  span: Span;
  onSpan: (change: (span: Span) => Span) => void;
  selected?: Bar;
  onSelect: (bar?: Bar) => void;
  /** A moved bar starts on a multiple of this many periods. */
  snap: number;
  mayMove: (bar: Bar) => boolean;
  onMove: (move: Move) => void;
}

/** A press that travels fewer pixels than this is a click. */
const slack = 4;

export function Gantt({
  layout,
  look,
  clock,
  now,
  span,
  onSpan,
  selected,
  onSelect,
  snap,
  mayMove,
  onMove,
}: Props) {
  const { plain } = useOpenSchedule();
  const scroller = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const grip = useRef<{ bar: Bar; x: number; y: number }>(undefined);
  const [scrollTop, setScrollTop] = useState(0);
  const [hovered, setHovered] = useState<Bar>();
  const [move, setMove] = useState<Move>();
  const { width, height } = useSize(scroller);
  const theme = useTheme();
  const view = new Viewport(layout, span, width, height, scrollTop);

  useLayoutEffect(() => {
    if (canvas.current && width > 0) {
      paint(canvas.current, { view, look, theme, clock, now, selected });
    }
  });
  usePanZoom(canvas, view, onSpan, (x, y) => [view.barAt(x, y)].some((bar) => bar && mayMove(bar)));

  const isMeasured = width > 0;
  const reveal = useEffectEvent(() => {
    if (!selected || !isMeasured) return;
    const { top, height: barHeight } = view.boxOf(selected);
    if (top < axisHeight || top + barHeight > height) {
      scroller.current?.scrollBy(0, top - (height + axisHeight) / 2);
    }
    const { start, end } = selected.row;
    if (end < span[0] || start > span[1]) {
      onSpan(([from, to]) => [start - (to - from) / 2, start + (to - from) / 2]);
    }
  });
  useEffect(() => reveal(), [selected, isMeasured]);

  /** Work can change its resource but not its asset or worker, and cannot start in the past. */
  const moveTo = (bar: Bar, start: number, lane = bar.lane) =>
    setMove({
      bar,
      lane: layout.laneBy === 'resource' ? lane : bar.lane,
      start: Math.max(now, Math.round(start / snap) * snap),
    });

  function drop() {
    if (move && isElsewhere(move)) onMove(move);
    cancel();
  }

  function cancel() {
    grip.current = undefined;
    setMove(undefined);
  }

  // A finger on the canvas pans, so it can move only the selected bar, by its handle.
  function press(event: PointerEvent) {
    const [x, y] = pointer(event.nativeEvent, canvas.current);
    const isOnHandle = event.target !== canvas.current;
    const bar = isOnHandle ? selected : view.barAt(x, y);
    if (!bar || event.button !== 0) return;
    onSelect(bar);
    if (!mayMove(bar) || (event.pointerType === 'touch' && !isOnHandle)) return;
    grip.current = { bar, x, y };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function track(event: PointerEvent) {
    const [x, y] = pointer(event.nativeEvent, canvas.current);
    const held = grip.current;
    setHovered(
      held || event.buttons || event.pointerType === 'touch' ? undefined : view.barAt(x, y),
    );
    if (held && (move || Math.hypot(x - held.x, y - held.y) > slack)) {
      moveTo(
        held.bar,
        held.bar.row.start + view.x.invert(x) - view.x.invert(held.x),
        view.laneAt(y),
      );
    }
  }

  function type(event: KeyboardEvent) {
    const arrow = arrows[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey && selected && mayMove(selected)) {
      const { start, lane } = move ?? { start: selected.row.start, lane: selected.lane };
      moveTo(selected, start + arrow[0] * snap, layout.lanes[lane.index + arrow[1]] ?? lane);
    } else if (arrow) {
      cancel();
      onSelect(
        selected
          ? (neighbour(layout, selected, arrow) ?? selected)
          : view.lanes.flatMap((lane) => lane.bars)[0],
      );
    } else if (event.key === 'Enter') drop();
    else if (event.key === 'Escape' && move) cancel();
    else if (event.key === 'Escape') onSelect(undefined);
    else if (['+', '=', '-'].includes(event.key)) {
      onSpan((shown) => zoomed(shown, event.key === '-' ? 1 / 1.5 : 1.5, selected?.row.start));
    } else if (event.key === '0') onSpan(() => layout.extent);
    else return;
    event.preventDefault();
  }

  const moving =
    move && view.box(move.lane, 0, move.start, move.start + move.bar.row.end - move.bar.row.start);
  const tipped = moving ?? (hovered && hovered !== selected ? view.boxOf(hovered) : undefined);
  const hoverCursor = hovered && (mayMove(hovered) ? 'grab' : 'pointer');
  return (
    <div
      ref={scroller}
      className="gantt"
      style={{ height: axisHeight + layout.height }}
      tabIndex={0}
      role="application"
      aria-label={
        'Gantt chart. Arrow keys select a task, plus and minus zoom. ' +
        'Shift with an arrow key moves the task, and Enter pins it.'
      }
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      onKeyDown={type}
      onBlur={cancel}
    >
      <div style={{ height: axisHeight + layout.height }}>
        <div
          className="gantt-screen"
          style={{ height, cursor: move ? 'grabbing' : hoverCursor }}
          onPointerDown={press}
          onPointerMove={track}
          onPointerUp={drop}
          onPointerCancel={cancel}
          onPointerLeave={() => setHovered(undefined)}
        >
          <canvas ref={canvas} style={{ width, height }} />
          <div
            className="gantt-marks"
            style={{ clipPath: `inset(${axisHeight}px 0 0 ${view.gutter}px)` }}
          >
            {selected && (
              <div
                className={`gantt-handle ${mayMove(selected) ? 'movable' : ''}`}
                style={view.boxOf(selected)}
              />
            )}
            {moving && <div className="gantt-moving" style={moving} />}
          </div>
          {tipped && (
            <div
              className="gantt-tip"
              role="status"
              style={{
                top: tipped.top - 6,
                ...(tipped.left < width / 2
                  ? { left: Math.max(tipped.left, 8) }
                  : { right: Math.max(8, width - tipped.left - tipped.width) }),
              }}
            >
              {move ? (
                <b>Pin to {clock.describe(move.start)}</b>
              ) : (
                <b>{hovered?.rows.map((row) => plain(row.task)).join(', ')}</b>
              )}
              {move
                ? move.lane.id
                : hovered &&
                  [clock.describeSpan(hovered.row.start, hovered.row.end), doneBy(hovered.row)]
                    .filter(Boolean)
                    .join(' · ')}
            </div>
          )}
        </div>
      </div>
    </div>
  );
}
