import type { Chart } from '../api/plans';
import { grid, valueAxis, type Drawing } from '../charts/style';
import { hue } from '../ui/theme';

/** Upright bars, each labelled with the least value that it holds. */
export const histogram =
  (chart: Chart): Drawing =>
  (theme) => {
    const bars = chart.series[0]?.points ?? [];
    return {
      grid,
      xAxis: {
        type: 'category',
        data: bars.map(({ label }) => label ?? ''),
        axisLine: { lineStyle: { color: theme.line } },
        axisTick: { show: false },
        axisLabel: { color: theme.muted, fontSize: 11, hideOverlap: true },
      },
      yAxis: valueAxis(theme),
      series: [
        { type: 'bar', color: hue(theme, 0), barCategoryGap: '8%', data: bars.map(({ y }) => y) },
      ],
    };
  };
