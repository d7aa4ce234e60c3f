import { useState } from 'react';
import { post } from '../api/client';
import { useCommand } from '../api/queries';
import type { Report } from '../api/schedules';
import type { Api, Retyped } from '../api/types';
import { useOpenSchedule } from '../schedule/context';
import { Form, Input } from '../ui/fields';
import { Dialog } from '../ui/parts';
import { Failure, Notice } from '../ui/states';
import { count, number } from '../ui/words';

type Written = Retyped<Api['FitReports'], { reports: Report[] }>;

interface Props {
  group: Api['GroupFit'];
  life: Api['FittedLife'];
  isStale: boolean;
}

/** Turns a fit into reports, which are then tried and sent like any others. */
export function AcceptFit({ group, life, isStale }: Props) {
  const { schedule, preview } = useOpenSchedule();
  const { unit, recommendation } = group;
  const [service, setService] = useState(group.service ?? '');
  const [chosen, setChosen] = useState(
    recommendation ? String(Math.round(Number(recommendation.interval.toPrecision(3)))) : '',
  );
  const interval = chosen ? Number(chosen) : undefined;
  const write = useCommand(() =>
    post<Written>(`/schedules/${schedule.id}/fit/reports`, {
      service,
      class: group.class,
      unit,
      shape: life.shape,
      scale: life.scale,
      interval,
    }),
  );
  if (!unit) return <p className="muted">To accept it, choose what its ages count.</p>;

  const change = interval
    ? `every ${number(interval)} ${unit}, and its fitted life`
    : 'its fitted life';
  const summaryOf = ({ reports }: Written) =>
    `${service}: ${change}, on ${count(reports.length, 'vehicle')}`;
  const written = write.data;
  return (
    <>
      <Form className="inline-form" onSubmit={() => write.mutate()}>
        {group.service === undefined && (
          <Input label="Service" required value={service} onChange={setService} />
        )}
        {recommendation && (
          <Input
            label={`Interval, in ${unit}`}
            input={{ type: 'number', min: 1 }}
            required
            value={chosen}
            onChange={setChosen}
          />
        )}
        <button className={recommendation && 'primary'} disabled={isStale || write.isPending}>
          {recommendation ? 'Accept' : 'Use this life in simulations'}
        </button>
      </Form>
      <Failure error={write.error} />
      {written && (
        <Dialog title="Accept this fit?" onClose={() => write.reset()}>
          <p>{summaryOf(written)}. Each gets a report of its own, which can be undone.</p>
          {written.notes.length > 0 && (
            <Notice tone="warn" title="Exceptions" lines={written.notes} />
          )}
          <footer className="actions">
            <button onClick={() => write.reset()}>Cancel</button>
            <button
              className="primary"
              onClick={() => preview(written.reports, summaryOf(written))}
            >
              See what it changes
            </button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
