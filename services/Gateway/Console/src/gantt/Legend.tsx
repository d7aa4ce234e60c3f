import { memo } from 'react';
import { useOpenSchedule } from '../schedule/context';
import { capital } from '../ui/words';
import type { Bar, Layout, Look } from './layout';

const mostColours = 8;

/** Explains only the marks that the chart holds. */
export const Legend = memo(function Legend({
  layout,
  look,
  mayMove,
}: {
  layout: Layout;
  look: Look;
  mayMove: boolean;
}) {
  const { profile } = useOpenSchedule();
  const has = (test: (bar: Bar) => boolean) => layout.lanes.some((lane) => lane.bars.some(test));
  const areLanes = look.legend.every((name) => layout.lanes.some(({ id }) => id === name));
  const colours =
    look.legend.length > 1 && look.legend.length <= mostColours && !areLanes ? look.legend : [];
  const marks = [
    ['lead-in', profile.leadIn ?? 'Waiting', has((bar) => bar.begins < bar.row.start)],
    ['lead-in pause', 'Paused', has((bar) => bar.row.pauseStart !== undefined)],
    ['changed', 'Changed', has((bar) => bar.isChanged)],
    ['ghost', 'Was here', layout.lanes.some((lane) => lane.ghosts.length > 0)],
    ['pinned', 'Pinned', has((bar) => bar.rows.some(look.isPinned))],
    ['alarming', 'Broken down or overrunning', has((bar) => bar.rows.some(look.isAlarming))],
    [
      'unconfirmed',
      'Unconfirmed',
      has((bar) => bar.rows.some((row) => row.state === 'unconfirmed')),
    ],
    ['closed', 'No shift', layout.lanes.some((lane) => lane.closed.length > 0)],
    ['down', 'Down', layout.lanes.some((lane) => lane.outages.length > 0)],
  ] as const;
  return (
    <ul className="legend">
      {colours.map((name, index) => (
        <li key={name}>
          <i style={{ background: `var(--series-${index})` }} />
          {capital(name)}
        </li>
      ))}
      {marks.map(
        ([mark, text, isShown]) =>
          isShown && (
            <li key={mark}>
              <i className={mark} />
              {text}
            </li>
          ),
      )}
      <li className="hint wide-only">
        {mayMove ? 'Drag a task to pin it' : 'Select a task for its details'}
      </li>
    </ul>
  );
});
