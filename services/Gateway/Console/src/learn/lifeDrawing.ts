import type { Api } from '../api/types';
import { grid, valueAxis, type Drawing } from '../charts/style';
import { hue } from '../ui/theme';

const curvePoints = 80;

/** The share failed by each age: as it was seen, and as the fitted life has it. */
export function lifeDrawing(group: Api['GroupFit'], { shape, scale }: Api['FittedLife']): Drawing {
  const marks = [
    { name: 'Best', age: group.recommendation?.interval, position: 'insideEndTop' as const },
    { name: 'Current', age: group.currentInterval, position: 'insideEndBottom' as const },
  ].flatMap(({ name, age, position }) =>
    age === undefined ? [] : [{ xAxis: age, label: { formatter: name, position } }],
  );
  const oldest = Math.max(
    ...group.observed.map(({ age }) => age),
    ...marks.map(({ xAxis }) => xAxis),
  );
  const curve = Array.from({ length: curvePoints + 1 }, (_, step) => {
    const age = (1.1 * oldest * step) / curvePoints;
    return [age, 100 * (1 - Math.exp(-((age / scale) ** shape)))];
  });

  return (theme) => {
    const axis = valueAxis(theme);
    return {
      grid,
      xAxis: { ...axis, splitLine: { show: false } },
      yAxis: {
        ...axis,
        max: ({ max }) => Math.min(100, 10 * Math.ceil(max / 10)),
        axisLabel: { ...axis.axisLabel, formatter: '{value}%' },
      },
      series: [
        {
          type: 'line',
          data: curve,
          color: theme.accent,
          showSymbol: false,
          silent: true,
          markLine: {
            symbol: 'none',
            data: marks,
            lineStyle: { color: theme.muted },
            label: { color: theme.muted },
          },
        },
        {
          type: 'scatter',
          data: group.observed.map(({ age, share }) => [age, 100 * share]),
          color: hue(theme, 1),
          symbolSize: 6,
          silent: true,
        },
      ],
    };
  };
}
