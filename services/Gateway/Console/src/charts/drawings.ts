import { extent, nice, tickStep } from 'd3-array';
import type { ScatterSeriesOption } from 'echarts';
import type { Chart, ChartSeries } from '../api/plans';
import type { Clock } from '../time/clock';
import { ticksOf } from '../time/ticks';
import { hue, type Theme } from '../ui/theme';
import { capital, distinct, number } from '../ui/words';
import { grid, tip, tooltip, valueAxis, type Drawing } from './style';

/** Bars beyond these are reached by scrolling. */
const barsInView = 14;

/**
 * On a map, series are coloured in the order of their names, as their lanes are in the Gantt chart.
 */
export function coloursOf(chart: Chart, theme: Theme) {
  const limits = chart.series.filter(({ isLimit }) => isLimit);
  const names =
    chart.type === 'map'
      ? distinct(chart.series.map(({ name }) => name))
      : chart.series.map(({ name }) => name);
  return (series: ChartSeries) => {
    if (series.isLimit) return series === limits.at(-1) ? theme.bad : theme.muted;
    return chart.type === 'bars' && /^(idle|waiting)$/i.test(series.name)
      ? theme.line
      : hue(theme, names.indexOf(series.name));
  };
}

const pointsOf = (chart: Chart) => chart.series.flatMap(({ points }) => points);

const isDemand = ({ points, isLimit }: ChartSeries) => isLimit && points[0]?.y === 0;

/** A demand is drawn only while there is one, which lets the axis close in on what matters. */
function stepsOf(series: ChartSeries) {
  const { points } = series;
  if (!isDemand(series)) return points.map(({ x, y }) => [x, y]);
  return points.flatMap(({ x, y }, index) =>
    y === 0
      ? [
          [x, points[index - 1]?.y || NaN],
          [x, NaN],
        ]
      : [[x, y]],
  );
}

export const steps =
  (chart: Chart, clock: Clock, now: number): Drawing =>
  (theme, { width }) => {
    const [from = 0, to = 1] = extent(pointsOf(chart), ({ x }) => x);
    const marks = new Map(
      ticksOf(clock, [from, to], width / 64, true).marks.map(({ at, label }) => [at, label]),
    );
    const axis = valueAxis(theme);
    const colourOf = coloursOf(chart, theme);
    const drawn = chart.series.flatMap((series) =>
      series.points.filter(({ y }) => y !== 0 || !isDemand(series)),
    );
    const [least = 0, most = 1] = extent(drawn, ({ y }) => y);
    const room = Math.max(most - least, 2);
    const [floor, ceiling] = nice(
      Math.floor(Math.max(Math.min(least, 0), least - room)),
      Math.ceil(most + room / 20),
      4,
    );
    const valueAt = ({ points }: ChartSeries, time: number) =>
      points.findLast(({ x }) => x <= time)?.y ?? 0;
    return {
      grid,
      tooltip: {
        ...tooltip(theme),
        trigger: 'axis',
        formatter: (hovered) => {
          const [time = 0] = [hovered].flat()[0]?.value as number[];
          return tip(
            clock.describe(time),
            ...chart.series.map(
              (it) => `${capital(it.name)}: ${number(valueAt(it, time))} ${chart.unit}`,
            ),
          );
        },
      },
      xAxis: {
        ...axis,
        min: from,
        max: to,
        splitLine: { show: false },
        axisLabel: {
          ...axis.axisLabel,
          customValues: [...marks.keys()],
          formatter: (at: number) => marks.get(at) ?? '',
        },
      },
      yAxis: {
        ...axis,
        minInterval: 1,
        min: floor,
        max: ceiling,
        interval: Math.ceil(tickStep(floor, ceiling, 4)),
      },
      series: chart.series.map((series, index) => ({
        type: 'line',
        step: 'end',
        showSymbol: false,
        emphasis: { disabled: true },
        color: colourOf(series),
        data: stepsOf(series),
        lineStyle: { width: series.isLimit ? 2 : 1.5, type: series.isLimit ? [4, 2] : 'solid' },
        areaStyle: areaUnder(series, index),
        markLine:
          index === 0 && now > from
            ? {
                silent: true,
                symbol: 'none',
                label: { show: false },
                lineStyle: { color: theme.text, type: 'solid' },
                data: [{ xAxis: now }],
              }
            : undefined,
      })),
    };
  };

export const bars =
  (chart: Chart): Drawing =>
  (theme) => {
    const labels = chart.series[0]?.points.map(({ label }) => label ?? '') ?? [];
    const colourOf = coloursOf(chart, theme);
    return {
      grid,
      tooltip: {
        ...tooltip(theme),
        trigger: 'axis',
        axisPointer: { type: 'shadow' },
        formatter: (hovered) => {
          const index = [hovered].flat()[0]?.dataIndex ?? 0;
          return tip(
            labels[index] ?? '',
            ...chart.series.map(
              ({ name, points }) => `${name}: ${number(points[index]?.y ?? 0)} ${chart.unit}`,
            ),
          );
        },
      },
      dataZoom:
        labels.length > barsInView
          ? {
              type: 'inside',
              yAxisIndex: 0,
              endValue: barsInView - 1,
              zoomOnMouseWheel: false,
              moveOnMouseWheel: true,
            }
          : [],
      xAxis: valueAxis(theme),
      yAxis: {
        type: 'category',
        data: labels,
        inverse: true,
        axisLine: { show: false },
        axisTick: { show: false },
        axisLabel: { color: theme.text, fontSize: 11, width: 96, overflow: 'truncate' },
      },
      series: chart.series.map((series) => {
        const shared = {
          color: colourOf(series),
          data: series.points.map(({ y }) => y),
          emphasis: { disabled: true },
        };
        return series.isLimit
          ? { ...shared, type: 'scatter', symbol: 'rect', symbolSize: [2, 24] }
          : { ...shared, type: 'bar', stack: 'all', barMaxWidth: 16 };
      }),
    };
  };

/**
 * Paths at one scale in both directions, with no background: tiles would have to come from another
 * host.
 */
export const map =
  (chart: Chart): Drawing =>
  (theme, { width, height }) => {
    const points = pointsOf(chart);
    const [west = 0, east = 0] = extent(points, ({ x }) => x);
    const [south = 0, north = 0] = extent(points, ({ y }) => y);
    const squeeze =
      chart.unit === 'degrees' ? Math.cos(((south + north) / 2) * (Math.PI / 180)) : 1;
    const perPixel = Math.max(
      ((east - west) * squeeze) / (width - 56),
      (north - south) / (height - 48),
      1e-9,
    );
    const axis = (middle: number, length: number) => ({
      type: 'value' as const,
      show: false,
      min: middle - length / 2,
      max: middle + length / 2,
    });
    const colourOf = coloursOf(chart, theme);
    const bases = [
      ...new Map(
        chart.series
          .flatMap((path) => path.points.slice(0, 1))
          .map((point) => [point.label, point]),
      ).values(),
    ];
    const starts: ScatterSeriesOption = {
      type: 'scatter',
      name: 'Start',
      z: 5,
      symbol: 'roundRect',
      symbolSize: 12,
      itemStyle: { color: theme.text, opacity: 1, borderColor: theme.surface, borderWidth: 2 },
      label: {
        show: true,
        position: 'top',
        formatter: ({ name }) => name,
        color: theme.text,
        fontSize: 11,
        textBorderColor: theme.surface,
        textBorderWidth: 3,
      },
      labelLayout: { hideOverlap: true },
      data: bases.map(({ x, y, label }) => ({ name: label, value: [x, y] })),
    };
    return {
      grid: { left: 0, right: 0, top: 0, bottom: 0, outerBoundsMode: 'none' },
      tooltip: {
        ...tooltip(theme),
        formatter: (hovered) =>
          tip(...[hovered].flat().flatMap(({ name, seriesName }) => [name, seriesName ?? ''])),
      },
      dataZoom: [{ xAxisIndex: 0 }, { yAxisIndex: 0 }].map((on) => ({
        ...on,
        type: 'inside',
        filterMode: 'none',
        zoomOnMouseWheel: 'ctrl',
      })),
      xAxis: axis((west + east) / 2, (perPixel * width) / squeeze),
      yAxis: axis((south + north) / 2, perPixel * height),
      series: [
        ...chart.series.map((path) => ({
          type: 'line' as const,
          name: path.name,
          color: colourOf(path),
          symbol: 'circle',
          symbolSize: points.length > 200 ? 4 : 8,
          lineStyle: { width: points.length > 200 ? 1 : 2 },
          emphasis: { focus: 'series' as const },
          data: path.points.map(({ x, y, label }) => ({ name: label, value: [x, y] })),
        })),
        starts,
      ],
    };
  };

function areaUnder(series: ChartSeries, index: number) {
  if (index === 0) return { opacity: 0.12 };
  return isDemand(series) ? { opacity: 0.3 } : undefined;
}
