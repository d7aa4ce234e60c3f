import { Suspense, useMemo } from 'react';
import type { Api } from '../api/types';
import { Canvas } from '../charts/LazyCanvas';
import { useOpenSchedule } from '../schedule/context';
import { Card } from '../ui/parts';
import { count } from '../ui/words';
import { AcceptFit } from './AcceptFit';
import { describeRange, rough } from './figures';
import { lifeDrawing } from './lifeDrawing';

type Group = Api['GroupFit'];

function nameOf({ service = 'All parts', class: vehicleClass }: Group) {
  return vehicleClass === undefined ? service : `${service}, ${vehicleClass || 'no class'}`;
}

/** One service of one class. `isStale` while a fit with other options is on its way. */
export function LifeCard({ group, isStale }: { group: Group; isStale: boolean }) {
  const { mayPlan } = useOpenSchedule();
  const { life, recommendation, unit = '' } = group;
  const drawing = useMemo(() => life && lifeDrawing(group, life), [group, life]);
  const isTrusted = life && group.verdict !== 'too-few-failures';
  return (
    <Card
      title={nameOf(group)}
      note={`${count(group.failures, 'failure')} in ${count(group.lives, 'part')}`}
    >
      <div className="form padded">
        <p>{group.advice}</p>
        {isTrusted && (
          <dl className="figures">
            {recommendation && (
              <Figure
                name="Best interval"
                value={recommendation.interval}
                range={recommendation.intervalRange}
                unit={unit}
              />
            )}
            <Figure name="A tenth fail by" value={life.b10} range={life.b10Range} unit={unit} />
            <Figure name="Scale" value={life.scale} range={life.scaleRange} unit={unit} />
            <Figure name="Shape" value={life.shape} range={life.shapeRange} />
          </dl>
        )}
        {isTrusted && drawing && (
          <div>
            <Suspense fallback={<div className="canvas" />}>
              <Canvas drawing={drawing} label={`Share of ${nameOf(group)} failed, by age`} />
            </Suspense>
            <small className="muted">
              The share failed by each age. Dots are what was seen, and the line is the fitted life.
              Ranges are 95% confidence intervals.
            </small>
          </div>
        )}
        {isTrusted && mayPlan && <AcceptFit group={group} life={life} isStale={isStale} />}
      </div>
    </Card>
  );
}

function Figure(props: {
  name: string;
  value: number;
  range: Api['ConfidenceRange'];
  unit?: string;
}) {
  return (
    <div>
      <dt>{props.name}</dt>
      <dd>
        <b>{rough(props.value)}</b>
        <span className="muted">
          {props.unit} ({describeRange(props.range)})
        </span>
      </dd>
    </div>
  );
}
