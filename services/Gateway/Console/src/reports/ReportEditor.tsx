import { useMutation } from '@tanstack/react-query';
import { useEffect, useMemo, useRef, useState } from 'react';
import { ApiError, faultsOf, post } from '../api/client';
import { queryClient, useCommand, useRevision } from '../api/queries';
import type { Report } from '../api/schedules';
import { field, optional } from '../kinds/forms';
import type { ReportForm } from '../kinds/profile';
import { useOpenSchedule, useProblem } from '../schedule/context';
import { Form, TextArea } from '../ui/fields';
import { Failure, Loading, Spinner } from '../ui/states';
import { reportsOf, withIds, type Values } from './draft';
import { ReportField } from './ReportField';
import { Slots, type RankedSlots } from './Slots';
import { useFutureCheck } from './useFutureCheck';
import { whatIfQuery } from './WhatIf';

interface Props {
  form: ReportForm | 'json';
  start?: Values;
  onBack?: () => void;
  onSent: () => void;
  onPreview: (reports: Report[], values: Values) => void;
}

const common = [field('at', 'As of', 'moment'), optional('note', 'Note', 'text')];

/**
 * The service gives places such as `reports[0].task.window[1]`; a form knows them as
 * `task.window.1`.
 */
const pathOf = (place: string) =>
  place.replace(/^reports\[\d+\]\.?/, '').replace(/\[(\d+)\]/g, '.$1');

export function ReportEditor({ form: given, start, onBack, onSent, onPreview }: Props) {
  const { schedule, clock, send } = useOpenSchedule();
  const { id, revision, situation } = schedule;
  const published = useRevision(id, revision, (revision ?? 0) - 1);
  const plan = published.data?.plan;
  const [version] = useState(schedule.version);
  const problem = useProblem(given !== 'json' && given.needsProblem === true, version);
  const known = useMemo(
    () => ({ schedule, clock, plan, problem: problem.data }),
    [schedule, clock, plan, problem.data],
  );

  // Today, while the plan is running; a plan for another time keeps its own now.
  const [values, setValues] = useState<Values>(() => {
    const today = clock.present(situation.now);
    const isOver =
      plan?.assignments.every((row) => row.end < today) === true &&
      schedule.settings.clock !== 'wall';
    const at = clock.toMomentInput(isOver ? situation.now : Math.max(today, situation.now));
    return {
      at,
      json: JSON.stringify({ type: 'clock', at: clock.calendar ? at : Number(at) }, null, 2),
      ...start,
    };
  });

  const isPool = schedule.resources.some(
    (resource) => resource.id === values.resource && resource.isPool,
  );
  const form =
    given === 'json'
      ? undefined
      : { ...given, fields: [...given.fields.filter((it) => isPool || !it.isForPools), ...common] };

  const future = useFutureCheck(form && values.at);
  const lastBuilt = useRef<{ values: Values; reports: Report[] }>(undefined);
  function build() {
    if (lastBuilt.current?.values !== values) {
      const reports = form
        ? reportsOf(form, values, clock, known)
        : [JSON.parse(values.json ?? '') as Report | Report[]].flat();
      lastBuilt.current = { values, reports: withIds(reports) };
    }
    return lastBuilt.current.reports;
  }

  const slots = useMutation({
    mutationFn: () => post<RankedSlots>(`/schedules/${id}/slots`, build()),
  });
  // A preview is fetched before the form closes, so that a fault shows beside its field.
  const submit = useCommand(async (button?: string) => {
    if (button === 'send') await send(build());
    else await queryClient.query(whatIfQuery(schedule, build()));
  });
  function act(button?: string) {
    submit.reset();
    slots.reset();
    if (button === 'send' && !future.passes()) return;
    if (button === 'slots') slots.mutate();
    else {
      submit.mutate(button, {
        onSuccess: () => (button === 'send' ? onSent() : onPreview(build(), values)),
      });
    }
  }

  const fields = useRef<HTMLDivElement>(null);
  useEffect(
    () => fields.current?.querySelector<HTMLElement>('input, select, textarea')?.focus(),
    [problem.isLoading],
  );

  if (problem.isLoading) return <Loading />;
  const error = submit.error ?? slots.error;
  const faults = new Map(faultsOf(error).map(({ path, message }) => [pathOf(path), message]));
  const isExplained =
    faults.size > 0 &&
    [...faults.keys()].every((path) =>
      form?.fields.some((it) => it.path === path && it.input !== 'times'),
    );
  const isOffline = [problem.error, published.error].some(
    (it) => it instanceof ApiError && it.status === 0,
  );

  // Some forms build their report from the problem, and would drop what it holds.
  const cannotSend = form?.finish !== undefined && form.needsProblem === true && !problem.data;
  const isBusy = submit.isPending || slots.isPending;
  const change = (path: string, value: string) => {
    slots.reset();
    setValues({ ...values, [path]: value });
  };
  return (
    <Form onSubmit={act}>
      <div ref={fields} className={form && 'fields'}>
        {form?.fields.map((each) => (
          <ReportField
            key={each.path}
            field={each}
            known={known}
            values={values}
            fault={faults.get(each.path)}
            isOffline={isOffline}
            onChange={change}
          />
        )) ?? (
          <TextArea
            label="A report, or a list of them"
            rows={9}
            required
            value={values.json ?? ''}
            onChange={(text) => change('json', text)}
          />
        )}
      </div>
      {future.question}
      <Failure
        error={(isOffline && !cannotSend ? null : problem.error) ?? (isExplained ? null : error)}
      />
      {slots.data && (
        <Slots
          slots={slots.data.slots}
          onPick={(pins) =>
            onPreview(
              [...build(), ...withIds(pins.map((pin) => ({ ...pin, at: build()[0]?.at })))],
              values,
            )
          }
        />
      )}
      <footer className="actions">
        {onBack && (
          <button type="button" className="quiet back" onClick={onBack}>
            Back
          </button>
        )}
        {isBusy && <Spinner />}
        <button value="preview" disabled={isBusy}>
          Preview
        </button>
        {form?.type === 'task-added' && plan && (
          <button value="slots" disabled={isBusy}>
            Find slots
          </button>
        )}
        <button value="send" className="primary" disabled={isBusy || cannotSend}>
          {future.question ? 'Send it anyway' : 'Send'}
        </button>
      </footer>
    </Form>
  );
}
