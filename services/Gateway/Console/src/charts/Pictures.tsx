import { Suspense, useMemo, useState } from 'react';
import type { Chart } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import { useTheme } from '../ui/theme';
import { capital } from '../ui/words';
import { bars, coloursOf, map, steps } from './drawings';
import { Canvas } from './LazyCanvas';

const mostInLegend = 12;

/** The kind's own pictures of a plan, one at a time. */
export function Pictures({
  charts,
  now,
  first = 0,
}: {
  charts: Chart[];
  now: number;
  first?: number;
}) {
  const { clock } = useOpenSchedule();
  const theme = useTheme();
  const [wanted, setWanted] = useState('');
  const chart = charts.find(({ title }) => title === wanted) ?? charts[first];
  const drawing = useMemo(
    () => chart && { steps, bars, map }[chart.type](chart, clock, now),
    [chart, clock, now],
  );
  if (!chart || !drawing) return null;
  const colourOf = coloursOf(chart, theme);
  return (
    <section className={`card picture ${chart.type}`} aria-label="Picture">
      <header>
        <select
          className="heading"
          aria-label="Which picture"
          value={chart.title}
          onChange={(event) => setWanted(event.target.value)}
        >
          {charts.map(({ title }, index) => (
            <option key={index} value={title}>
              {capital(title)}
            </option>
          ))}
        </select>
        {chart.type !== 'map' && <span className="muted actions">{chart.unit}</span>}
      </header>
      <Suspense fallback={<div className="canvas" />}>
        <Canvas drawing={drawing} label={chart.title} />
      </Suspense>
      <ul className="legend">
        {chart.series.length <= mostInLegend &&
          chart.series.map((series) => (
            <li key={series.name}>
              <i
                className={series.isLimit ? 'limit' : undefined}
                style={{ [series.isLimit ? 'borderColor' : 'background']: colourOf(series) }}
              />
              {capital(series.name)}
            </li>
          ))}
      </ul>
    </section>
  );
}
