import {
  Braces,
  CalendarDays,
  CalendarOff,
  FileSpreadsheet,
  FileText,
  MapIcon,
  Printer,
  Route,
} from 'lucide-react';
import { download } from '../api/client';
import { useCommand } from '../api/queries';
import { useOpenSchedule } from '../schedule/context';
import { Card } from '../ui/parts';
import { Empty, Failure, Spinner } from '../ui/states';
import { Feeds } from './Feeds';

const formats = [
  { format: 'xlsx', icon: FileSpreadsheet, name: 'Excel workbook', use: 'To sort and filter' },
  { format: 'html', icon: Printer, name: 'Printable page', use: 'With a Gantt chart' },
  { format: 'csv', icon: FileText, name: 'CSV', use: 'For other programs' },
  { format: 'ics', icon: CalendarDays, name: 'Calendar file', use: 'A copy that does not update' },
  { format: 'geojson', icon: MapIcon, name: 'GeoJSON', use: 'The routes, for a map' },
  { format: 'vroom', icon: Route, name: 'VROOM solution', use: 'For programs that read VROOM' },
  { format: 'json', icon: Braces, name: 'JSON', use: 'As the API gives it' },
];

const ofRoutes = ['geojson', 'vroom'];

export function ShareTab() {
  const { schedule, profile, mayPlan } = useOpenSchedule();
  const { id, revision, calendar } = schedule;
  const save = useCommand((format: string) =>
    download(`/plans/${id}/export?format=${format}&revision=${revision ?? 1}`),
  );
  if (revision === undefined) {
    return (
      <Empty icon={CalendarOff} title="Nothing to share yet">
        Downloads and calendar links come with the first published plan.
      </Empty>
    );
  }
  const offered = formats.filter(
    ({ format }) =>
      (format !== 'ics' || calendar) && (!ofRoutes.includes(format) || profile.hasRoutes),
  );
  return (
    <>
      <Card title="Download" note={`Revision ${revision}`}>
        <div className="form padded">
          <div className="samples">
            {offered.map((each) => (
              <button key={each.format} onClick={() => save.mutate(each.format)}>
                <span className="emblem">
                  {save.isPending && save.variables === each.format ? <Spinner /> : <each.icon />}
                </span>
                <span>
                  <strong>{each.name}</strong>
                  <span className="muted">{each.use}</span>
                </span>
              </button>
            ))}
          </div>
          <Failure error={save.error} />
        </div>
      </Card>
      {mayPlan && (
        <Card title="Calendar links" note="They follow every revision">
          {calendar ? (
            <Feeds revision={revision} />
          ) : (
            <Empty icon={CalendarOff} title="This problem has no calendar">
              Import it with a start date to give its plan dates.
            </Empty>
          )}
        </Card>
      )}
    </>
  );
}
