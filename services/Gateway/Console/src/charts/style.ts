import type { EChartsOption } from 'echarts';
import type { Theme } from '../ui/theme';
import { shortNumber } from '../ui/words';

export type Drawing = (theme: Theme, size: { width: number; height: number }) => EChartsOption;

export const grid = {
  left: 16,
  right: 20,
  top: 12,
  bottom: 8,
  outerBoundsMode: 'same',
  outerBoundsContain: 'all',
} as const;

export const valueAxis = (theme: Theme) => ({
  type: 'value' as const,
  axisLine: { show: false },
  axisTick: { show: false },
  splitNumber: 4,
  splitLine: { lineStyle: { color: theme.line } },
  nameTextStyle: { color: theme.muted },
  axisLabel: {
    color: theme.muted,
    fontSize: 11,
    hideOverlap: true,
    formatter: (value: number) => shortNumber(value, 1e5),
  },
});

export const tooltip = (theme: Theme) => ({
  confine: true,
  backgroundColor: theme.surface,
  borderColor: theme.line,
  textStyle: { color: theme.text, fontSize: 12 },
});

/** A tooltip's content as an element, because ECharts would read a string as HTML. */
export function tip(...lines: string[]) {
  return Object.assign(document.createElement('div'), {
    className: 'chart-tip',
    textContent: lines.join('\n'),
  });
}
