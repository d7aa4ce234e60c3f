import { Download, Printer } from 'lucide-react';
import { useState } from 'react';
import { saveFile } from '../api/client';
import { doneBy } from '../api/plans';
import { useCommand } from '../api/queries';
import { getAll, type AgendaItem } from '../api/work';
import { resources, workers } from '../kinds/forms';
import { useOpenSchedule } from '../schedule/context';
import { toCsv } from '../ui/csv';
import { Choice, Form, Input } from '../ui/fields';
import { Dialog } from '../ui/parts';
import { PrintSheet } from '../ui/PrintSheet';
import { Failure, Notice } from '../ui/states';
import { JobCards } from './JobCards';
import { jobsOf } from './jobs';
import { useToday } from './useToday';

/** Job cards or a spreadsheet for any days, and for one team or all. */
export function PrintDialog({
  resource: shown,
  onClose,
}: {
  resource: string;
  onClose: () => void;
}) {
  const { schedule, profile, clock } = useOpenSchedule();
  const today = useToday();
  const day = (offset: number) => clock.toDate(clock.startOfDay(today.now, offset));
  const [span, setSpan] = useState({ from: day(0), to: day(0) });
  const [resource, setResource] = useState(shown);
  const presets = [
    { text: 'Today', from: day(0), to: day(0) },
    { text: 'Tomorrow', from: day(1), to: day(1) },
    { text: 'Seven days', from: day(0), to: day(6) },
  ];

  const command = useCommand(async (button?: string) => {
    const items = await getAll<AgendaItem>(`/schedules/${schedule.id}/agenda`, {
      ...span,
      resource,
      open: button !== 'csv',
    });
    if (button === 'csv' && items.length > 0) {
      const when = (time?: number | null) =>
        typeof time === 'number' ? clock.toMomentInput(time).replace('T', ' ') : '';
      const rows = items.map((item) => {
        const { asset, name, start, end, due, state, cost } = item;
        const ended =
          end === undefined || clock.showsTimes
            ? when(end)
            : clock.toDate(clock.startOfDay(end, -1));
        return [
          asset,
          name,
          doneBy(item),
          when(start),
          ended,
          due === null ? '' : clock.toInput(due).replace('T', ' '),
          state ?? 'planned',
          cost,
        ];
      });
      const headers = [
        profile.assetNoun,
        'Work',
        'Done by',
        'Start',
        clock.showsTimes ? 'End' : 'Last day',
        'Due',
        'State',
        'Planned cost',
      ];
      saveFile(`work-${span.from}-to-${span.to}.csv`, toCsv([headers, ...rows]));
    }
    return items;
  });
  const jobs = command.variables === 'print' && command.data ? jobsOf(command.data) : [];
  return (
    <Dialog title="Print or export" onClose={onClose}>
      <Form onSubmit={(button) => command.mutate(button)}>
        <div className="actions">
          {presets.map(({ text, from, to }) => (
            <button
              key={text}
              type="button"
              className="small"
              aria-pressed={from === span.from && to === span.to}
              onClick={() => setSpan({ from, to })}
            >
              {text}
            </button>
          ))}
        </div>
        <div className="fields">
          <Input
            label="From"
            required
            value={span.from}
            onChange={(from) =>
              setSpan({ from, to: span.to === span.from || span.to < from ? from : span.to })
            }
            input={{ type: 'date' }}
          />
          <Input
            label="Last day"
            required
            value={span.to}
            onChange={(to) => setSpan({ ...span, to })}
            input={{ type: 'date', min: span.from }}
          />
          {profile.teamNoun && (
            <Choice
              label="For"
              blank={`Every ${profile.teamNoun}`}
              options={[...resources({ schedule }), ...workers({ schedule })]}
              value={resource}
              onChange={setResource}
            />
          )}
        </div>
        {command.data?.length === 0 && (
          <Notice tone="info" title="There is no such work on those days" />
        )}
        <Failure error={command.error} />
        <footer className="actions">
          <button value="csv" disabled={command.isPending}>
            <Download /> Download CSV
          </button>
          <button value="print" className="primary" disabled={command.isPending}>
            <Printer /> Print job cards
          </button>
        </footer>
      </Form>
      {jobs.length > 0 && (
        <PrintSheet key={command.submittedAt}>
          <JobCards jobs={jobs} />
        </PrintSheet>
      )}
    </Dialog>
  );
}
