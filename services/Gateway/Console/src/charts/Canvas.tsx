import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  DataZoomInsideComponent,
  GridComponent,
  MarkLineComponent,
  TooltipComponent,
} from 'echarts/components';
import { init, use as register, type ECharts } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { CanvasRenderer } from 'echarts/renderers';
import { useEffect, useEffectEvent, useRef } from 'react';
import { useSize } from '../ui/hooks';
import { useTheme } from '../ui/theme';
import type { Drawing } from './style';

register([
  BarChart,
  LineChart,
  ScatterChart,
  DataZoomInsideComponent,
  GridComponent,
  MarkLineComponent,
  TooltipComponent,
  LabelLayout,
  CanvasRenderer,
]);

/**
 * The one module that loads ECharts, so that a plan can be shown before the library has arrived.
 */
export default function Canvas({
  drawing,
  label,
  onPick,
}: {
  drawing: Drawing;
  label: string;
  onPick?: (index: number) => void;
}) {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<ECharts>(undefined);
  const size = useSize(element);
  const theme = useTheme();
  const pick = useEffectEvent((index: number) => onPick?.(index));

  useEffect(() => {
    const made = init(element.current);
    chart.current = made;
    made.on('click', ({ dataIndex }) => pick(dataIndex));
    return () => made.dispose();
  }, []);

  useEffect(() => {
    if (size.width === 0) return;
    chart.current?.resize(size);
    chart.current?.setOption(
      { animation: false, textStyle: { fontFamily: theme.font }, ...drawing(theme, size) },
      { notMerge: true },
    );
  }, [drawing, theme, size]);

  return <div ref={element} className="canvas" role="img" aria-label={label} />;
}
