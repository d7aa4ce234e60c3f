import type { Clock } from '../time/clock';
import { startsOf, ticksOf } from '../time/ticks';
import { hue, type Theme } from '../ui/theme';
import type { Bar, Lane, Look } from './layout';
import { axisHeight, type Viewport } from './viewport';

export interface Scene {
  view: Viewport;
  look: Look;
  theme: Theme;
  clock: Clock;
  now: number;
  selected?: Bar;
}

type Context2D = CanvasRenderingContext2D;

/** Draws only the lanes and bars in view, so its cost does not grow with the plan. */
export function paint(canvas: HTMLCanvasElement, scene: Scene) {
  const { view, theme, clock } = scene;
  const width = Math.round(view.width * devicePixelRatio);
  const height = Math.round(view.height * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const ctx = canvas.getContext('2d', { alpha: false });
  if (!ctx) return;
  ctx.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  ctx.font = `500 11.5px ${theme.font}`;
  ctx.textBaseline = 'middle';
  const ticks = ticksOf(
    clock,
    view.span,
    (view.width - view.gutter) / (clock.hasWholeDays ? 40 : 52),
  );

  fill(ctx, theme.surface, 0, 0, view.width, view.height);
  paintWeekends(ctx, scene);
  for (const { at } of ticks.marks) {
    fill(ctx, theme.line, Math.round(view.x(at)), 0, 1, view.height, 0.6);
  }
  fill(ctx, theme.text, Math.round(view.x(scene.now)) - 0.75, 0, 1.5, view.height);
  for (const lane of view.lanes) paintLane(ctx, scene, lane);

  fill(ctx, theme.surface, 0, 0, view.width, axisHeight);
  ctx.fillStyle = theme.muted;
  for (const { at, label } of ticks.marks) {
    const left = view.x(at) + 4;
    const right = view.x(at) + 4 + ctx.measureText(label).width;
    const isUnderNow =
      right > view.x(scene.now) - 21 &&
      left < Math.max(view.x(scene.now) + 21, view.gutter + 40) &&
      scene.now >= view.span[0];
    if (right < view.width && !isUnderNow) ctx.fillText(label, left, axisHeight - 11);
  }
  ticks.headings.forEach(({ at, label }, index) => {
    const left = Math.max(view.x(at), view.gutter) + 4;
    const right = Math.min(view.width, view.x(ticks.headings[index + 1]?.at ?? view.span[1]));
    ctx.fillStyle = theme.text;
    if (left + ctx.measureText(label).width + 6 < right) ctx.fillText(label, left, 13);
  });
  paintNow(ctx, scene);
  paintGutter(ctx, scene);
}

function fill(
  ctx: Context2D,
  colour: string,
  left: number,
  top: number,
  width: number,
  height: number,
  alpha = 1,
  radius = 0,
) {
  ctx.globalAlpha = alpha;
  ctx.fillStyle = colour;
  if (radius === 0 || width < 4) ctx.fillRect(left, top, width, height);
  else {
    ctx.beginPath();
    ctx.roundRect(left, top, width, height, radius);
    ctx.fill();
  }
  ctx.globalAlpha = 1;
}

function outline(
  ctx: Context2D,
  colour: string,
  { left, top, width, height }: ReturnType<Viewport['box']>,
  grow: number,
  dash: number[] = [],
) {
  ctx.strokeStyle = colour;
  ctx.lineWidth = dash.length ? 1.25 : 2;
  ctx.setLineDash(dash);
  ctx.beginPath();
  ctx.roundRect(left - grow, top - grow, width + 2 * grow, height + 2 * grow, 3 + grow);
  ctx.stroke();
}

/** The text, cut to fit; nothing when too little of it would be left to read. */
function fitted(ctx: Context2D, text: string, room: number) {
  if (room < 14) return '';
  const width = ctx.measureText(text).width;
  if (width <= room) return text;
  const kept = Math.floor((text.length * (room - 12)) / width);
  return kept < 5 ? '' : `${text.slice(0, kept).trimEnd()}…`;
}

function paintWeekends(ctx: Context2D, { view, clock, theme }: Scene) {
  const day = view.x(1) - view.x(0);
  if (clock.unit !== 'day' || day < 3) return;
  for (const { at } of startsOf(clock, view.span, 'week')) {
    fill(ctx, theme.sunken, view.x(at + 5), 0, 2 * day, view.height, 0.7);
  }
}

function paintLane(ctx: Context2D, scene: Scene, lane: Lane) {
  const { view, theme } = scene;
  const [from, to] = view.span;
  const top = view.topOf(lane);
  fill(ctx, theme.line, 0, top + lane.height - 1, view.width, 1, 0.6);
  for (const outage of lane.outages) {
    const left = Math.max(view.gutter, view.x(outage.from));
    const width = Math.min(view.width, view.x(outage.until)) - left;
    if (width <= 0) continue;
    fill(ctx, theme.bad, left, top, width, lane.height - 1, 0.14);
    fill(ctx, theme.bad, left, top + lane.height - 3, width, 2);
  }
  for (const ghost of lane.ghosts) {
    if (ghost.end >= from && ghost.start <= to) {
      outline(ctx, theme.moved, view.box(lane, 0, ghost.start, ghost.end), 0, [3, 3]);
    }
  }
  const shown = lane.bars.filter((bar) => bar.row.end >= from && bar.begins <= to);
  for (const bar of shown) paintBar(ctx, scene, bar);
  paintClosedHours(ctx, scene, lane);
  for (const bar of shown) {
    const box = view.boxOf(bar);
    if (bar.isChanged) outline(ctx, theme.moved, box, 1.5);
    if (!bar.rows.some(scene.look.isPinned)) continue;
    fill(ctx, theme.surface, box.left - 7, box.top - 4, 10, 10, 1, 5);
    fill(ctx, theme.text, box.left - 5.5, box.top - 2.5, 7, 7, 1, 3.5);
  }
}

/** They lie over the bars, so that work which pauses is seen to. */
function paintClosedHours(ctx: Context2D, { view, theme }: Scene, lane: Lane) {
  for (const [from, to] of lane.closed) {
    const left = Math.max(view.gutter, view.x(from));
    const width = Math.min(view.width, view.x(to)) - left;
    if (width > 0) fill(ctx, theme.line, left, view.topOf(lane), width, lane.height - 1, 0.6);
  }
}

function paintBar(ctx: Context2D, { view, theme, look, clock, now }: Scene, bar: Bar) {
  const { left, top, width, height } = view.boxOf(bar);
  const index = look.colourOf(bar.row);
  const middle = top + height / 2;
  const ownColour = index === undefined ? theme.muted : hue(theme, index);
  const colour = bar.rows.some(look.isAlarming) ? theme.bad : ownColour;
  const isUnconfirmed = bar.rows.some((row) => row.state === 'unconfirmed');
  const isFaint =
    index === undefined || isUnconfirmed || bar.row.state === 'done' || bar.row.end <= now;
  if (bar.begins < bar.row.start) {
    fill(
      ctx,
      colour,
      view.x(bar.begins),
      middle - 3,
      left - view.x(bar.begins),
      6,
      isFaint ? 0.2 : 0.35,
    );
  }
  if (isFaint) fill(ctx, theme.surface, left, top, width, height, 1, 3);

  // Work that is only presumed is hollow, so that it is never read as done.
  if (isUnconfirmed) outline(ctx, colour, { left, top, width, height }, -1);
  else fill(ctx, colour, left, top, width, height, isFaint ? 0.35 : 1, 3);

  // In a pause the bar thins out, as it does while the asset waits for its start.
  const { pauseStart, pauseEnd } = bar.row;
  if (pauseStart !== undefined && pauseEnd !== undefined) {
    const [from, length] = [view.x(pauseStart), view.x(pauseEnd) - view.x(pauseStart)];
    fill(ctx, theme.surface, from, top, length, height);
    fill(ctx, colour, from, middle - 3, length, 6, 0.35);
  }

  const start = Math.max(left, view.gutter);
  const end = Math.min(left + width, view.width);
  const ghost = bar.lane.ghosts.reduce(
    (first, it) => (it.end > bar.row.end ? Math.min(first, it.start) : first),
    Infinity,
  );
  const inside = Math.min(end, view.x(pauseStart ?? bar.row.end)) - start - 10;
  const beside =
    Math.min(view.x(Math.min(bar.roomUntil, ghost, view.span[1])), view.width) - end - 12;
  if (Math.max(inside, beside) < 14) return;
  const label = look.labelOf(bar) || clock.describeLength(bar.row.end - bar.row.start);
  const isInside = inside >= beside || ctx.measureText(label).width <= inside;
  const onBar = isFaint ? theme.text : theme.surface;
  ctx.fillStyle = isInside ? onBar : theme.muted;
  ctx.fillText(
    fitted(ctx, label, isInside ? inside : beside),
    isInside ? start + 5 : end + 6,
    middle + 0.5,
  );
}

function paintNow(ctx: Context2D, { view, theme, now }: Scene) {
  const x = Math.round(view.x(now));
  if (x < view.gutter || x > view.width) return;
  const left = Math.min(Math.max(x - 18, view.gutter + 1), view.width - 36);
  fill(ctx, theme.text, x - 0.75, axisHeight - 4, 1.5, 4);
  fill(ctx, theme.text, left, axisHeight - 20, 36, 17, 1, 8);
  ctx.fillStyle = theme.surface;
  ctx.fillText('Now', left + 6, axisHeight - 11);
}

function paintGutter(ctx: Context2D, { view, theme, selected }: Scene) {
  fill(ctx, theme.surface, 0, 0, view.gutter, view.height);
  for (const lane of view.lanes) {
    fill(ctx, theme.line, 0, view.topOf(lane) + lane.height - 1, view.gutter, 1, 0.6);
    ctx.fillStyle = lane === selected?.lane ? theme.accent : theme.text;
    ctx.fillText(
      fitted(ctx, lane.id, view.gutter - 18),
      16,
      view.topOf(lane) + view.layout.trackHeight / 2,
    );
  }
  fill(ctx, theme.surface, 0, 0, view.gutter, axisHeight);
  fill(ctx, theme.line, view.gutter - 1, 0, 1, view.height);
  fill(ctx, theme.line, 0, axisHeight - 1, view.width, 1);
}
