import { X } from 'lucide-react';
import { useState } from 'react';
import { doneBy } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import { number } from '../ui/words';
import { beginsAt, type Bar, type Look } from './layout';
import { stateOf } from './states';

const shortcuts = [
  ['started', 'Started'],
  ['progress', 'Pieces made'],
  ['completed', 'Completed'],
  ['missed', 'Missed'],
  ['breakdown', 'Broke down'],
] as const;

export function TaskDetails({
  bar,
  look,
  isLive,
  onClose,
}: {
  bar: Bar;
  look: Look;
  isLive: boolean;
  onClose: () => void;
}) {
  const { schedule, profile, clock, mayReport, mayPlan, compose, preview, plain } =
    useOpenSchedule();
  const [picked, setPicked] = useState('');
  const row = bar.rows.find(({ task }) => task === picked) ?? bar.row;
  const { now, completions } = schedule.situation;
  const isPinned = look.isPinned(row);
  const isDone = row.state === 'done' || (isLive && Object.hasOwn(completions, row.task));
  const facts = [
    row.label,
    clock.describeSpan(row.start, row.end),
    clock.describeLength(row.end - row.start),
    doneBy(row),
    beginsAt(row) < row.start &&
      `${profile.leadIn ?? 'Waiting'} ${clock.describeLength(row.start - beginsAt(row))}`,
    row.share !== undefined &&
      row.share < 1 &&
      `${number(Math.round(row.share * 100))}% of the order`,
    row.pauseStart !== undefined &&
      `Paused ${clock.describeSpan(row.pauseStart, row.pauseEnd ?? row.end)}`,
    row.mode !== undefined && `Mode ${row.mode}`,
    !!row.pass && `Pass ${row.pass}`,
    isPinned && 'Pinned',
    isDone ? 'Completed' : stateOf(row),
    row.overrunning && 'Overrunning',
  ];
  const subject = { task: row.task, pass: row.pass };
  const hasActions = isLive && mayReport && row.asset !== undefined && !isDone;
  return (
    <div className="details" role="group" aria-label="Selected task">
      <div className="details-text">
        {bar.rows.length > 1 ? (
          <select
            aria-label="Task of this visit"
            value={row.task}
            onChange={(event) => setPicked(event.target.value)}
          >
            {bar.rows.map(({ task }) => (
              <option key={task} value={task}>
                {plain(task)}
              </option>
            ))}
          </select>
        ) : (
          <strong>{plain(row.task)}</strong>
        )}
        <span className="muted">{facts.filter(Boolean).join(' · ')}</span>
      </div>
      {hasActions && (
        <div className="actions">
          {shortcuts
            .filter(([type]) => profile.forms.some((form) => form.type === type))
            .filter(([type]) => type !== 'missed' || row.start <= now)
            .map(([type, text]) => (
              <button key={type} className="small" onClick={() => compose({ type, ...subject })}>
                {text}
              </button>
            ))}
          {mayPlan && isPinned && (
            <button
              className="small"
              onClick={() => preview([{ type: 'unpinned', at: now, ...subject }])}
            >
              Unpin
            </button>
          )}
          {mayPlan && !isPinned && row.start >= now && (
            <button
              className="small"
              onClick={() =>
                preview([
                  { type: 'pinned', at: now, ...subject, start: row.start, resource: row.resource },
                ])
              }
            >
              Pin
            </button>
          )}
        </div>
      )}
      <button className="quiet icon" aria-label="Clear the selection" onClick={onClose}>
        <X />
      </button>
    </div>
  );
}
