import type { Alert } from '../api/plans';
import type { OpenSchedule } from './context';

/**
 * An alert without its advice on which report to send, for which the console has buttons, and with
 * dates as people write them.
 */
export function alertText({ message }: Alert, { clock, plain }: OpenSchedule) {
  const text = plain(message)
    .replace(/: send the right reading.*$/, '.')
    .replace(/; send task-changed with its time\.$/, '. Change it on the vehicle’s page.')
    .replace('perDay or a second reading', 'that, or a second reading');
  if (!clock.calendar) return text;
  return text.replace(/(?<= )\d{4}-\d\d-\d\d(?: \d\d:\d\d)?(?![\w/-])/g, (date) =>
    clock.describe(clock.read(date)),
  );
}
