import { Suspense, useCallback, useEffect, useRef, useState } from 'react';
import type { Proposal } from '../api/schedules';
import { Card } from '../ui/parts';
import { number, title } from '../ui/words';
import { Canvas } from './LazyCanvas';
import { grid, tip, tooltip, valueAxis, type Drawing } from './style';

interface Props {
  proposal: Proposal;
  picked: number;
  onPick: (index: number) => void;
}

/** A front, two objectives at a time, as a chart and a list; or alternatives, as a list. */
export function Front({
  proposal: { plans, objectives, chosen, isPending },
  picked,
  onPick,
}: Props) {
  const [[x = '', y = ''], setAxes] = useState(objectives);
  const drawing = useCallback<Drawing>(
    (theme) => ({
      grid,
      tooltip: {
        ...tooltip(theme),
        formatter: (hovered) => {
          const index = [hovered].flat()[0]?.dataIndex ?? 0;
          return tip(
            `Plan ${index + 1}`,
            ...objectives.map(
              (name) => `${title(name)}: ${number(plans[index]?.objectives[name] ?? 0)}`,
            ),
          );
        },
      },
      xAxis: {
        ...valueAxis(theme),
        scale: true,
        name: title(x),
        nameLocation: 'middle',
        nameGap: 26,
      },
      yAxis: { ...valueAxis(theme), scale: true, name: title(y), nameLocation: 'middle' },
      series: {
        type: 'scatter',
        data: plans.map((plan, index) => ({
          value: [plan.objectives[x] ?? 0, plan.objectives[y] ?? 0],
          symbolSize: index === picked ? 18 : 11,
          itemStyle: {
            color: theme.accent,
            opacity: index === picked ? 1 : 0.45,
            borderColor: theme.text,
            borderWidth: index === picked ? 2 : 0,
          },
        })),
      },
    }),
    [plans, objectives, picked, x, y],
  );
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const box = list.current;
    const row = list.current?.querySelector('.picked');
    if (!box || !row) return;
    const below = row.getBoundingClientRect().top - box.getBoundingClientRect().top;
    if (below < row.clientHeight || below > box.clientHeight - row.clientHeight) {
      box.scrollBy(0, below - box.clientHeight / 2);
    }
  }, [picked]);
  const axis = (label: string, value: string, set: (name: string) => string[]) => (
    <select aria-label={label} value={value} onChange={(event) => setAxes(set(event.target.value))}>
      {objectives.map((name) => (
        <option key={name} value={name}>
          {title(name)}
        </option>
      ))}
    </select>
  );
  const isFront = objectives.length > 1;
  const note = isFront
    ? 'none better than another in every objective'
    : 'clearly different and nearly as good';
  return (
    <Card
      title={isFront ? 'Trade-offs' : 'Alternatives'}
      note={`${plans.length} plans, ${note}`}
      tools={
        objectives.length > 2 && (
          <>
            {axis('Upright axis', y, (name) => [x, name])} against{' '}
            {axis('Level axis', x, (name) => [name, y])}
          </>
        )
      }
    >
      <div className={isFront ? 'front' : undefined}>
        {isFront && (
          <Suspense fallback={<div className="canvas" />}>
            <Canvas drawing={drawing} label={`${title(y)} against ${title(x)}`} onPick={onPick} />
          </Suspense>
        )}
        <div ref={list} className="scrolls">
          <table className="figures-table">
            <thead>
              <tr>
                <th>Plan</th>
                {objectives.map((name) => (
                  <th key={name}>{title(name)}</th>
                ))}
                <th>Moves</th>
              </tr>
            </thead>
            <tbody>
              {plans.map((plan, index) => (
                <tr
                  key={index}
                  className={index === picked ? 'picked' : undefined}
                  onClick={() => onPick(index)}
                >
                  <td>
                    <label className="tick">
                      <input
                        type="radio"
                        name="plan"
                        aria-label={`Plan ${index + 1}`}
                        checked={index === picked}
                        onChange={() => onPick(index)}
                      />
                      {index + 1}
                      {index === chosen && (
                        <span className="badge good">
                          {isPending ? 'Recommended' : 'Published'}
                        </span>
                      )}
                    </label>
                  </td>
                  {objectives.map((name) => (
                    <td key={name}>{number(plan.objectives[name] ?? 0)}</td>
                  ))}
                  <td>{number(plan.moved)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </div>
    </Card>
  );
}
