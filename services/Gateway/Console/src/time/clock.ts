import { DateTime } from 'luxon';
import type { Calendar } from '../api/schedules';
import { number } from '../ui/words';

const msPer = { minute: 60_000, hour: 3_600_000, day: 86_400_000, week: 604_800_000 };

/** Gives periods their dates as the service does: minutes and hours are elapsed time, days and weeks follow the wall calendar. */
export class Clock {
  readonly hasWholeDays: boolean;
  readonly msPerPeriod: number;
  private readonly origin: DateTime;

  constructor(readonly calendar?: Calendar) {
    this.msPerPeriod = msPer[calendar?.unit ?? 'minute'];
    this.hasWholeDays = this.msPerPeriod >= msPer.day;
    const zone = this.hasWholeDays ? 'utc' : (calendar?.timeZone ?? 'utc');
    this.origin = DateTime.fromISO((calendar?.start ?? '2000-01-03').replace(' ', 'T'), { zone, locale: 'en-US' });
  }

  get unit() {
    return this.calendar?.unit ?? 'period';
  }

  get inputType() {
    return !this.calendar ? 'number' : this.hasWholeDays ? 'date' : 'datetime-local';
  }

  moment(time: number) {
    return this.origin.plus(Math.round((time * this.msPerPeriod) / 1000) * 1000);
  }

  timeOf(moment: DateTime) {
    return (moment.toMillis() - this.origin.toMillis()) / this.msPerPeriod;
  }

  /** A time as a report gives it: a number of periods, or a date. */
  read(told: string | number) {
    return typeof told === 'number' ? told : this.timeOf(DateTime.fromISO(told.replace(' ', 'T'), { zone: this.origin.zone }));
  }

  /** The period that the wall clock is in. A calendar without a zone is taken to be in the browser's. */
  today() {
    if (!this.calendar) return undefined;
    const wall = DateTime.now().setZone(this.calendar.timeZone ?? 'local');
    const time = this.timeOf(wall.setZone(this.origin.zone, { keepLocalTime: true }));
    return this.hasWholeDays ? Math.floor(time) : time;
  }

  /** The value of an input of `inputType`. */
  toInput(time: number) {
    return this.calendar ? this.moment(time).toFormat(this.hasWholeDays ? 'yyyy-MM-dd' : "yyyy-MM-dd'T'HH:mm") : String(time);
  }

  describe(time: number) {
    if (!this.calendar) return number(time);
    return this.moment(time).toFormat(this.hasWholeDays ? 'ccc d LLL yyyy' : 'ccc d LLL, HH:mm');
  }

  /** People name a span of days by its last day, not by the day after it. */
  describeSpan(start: number, end: number) {
    if (!this.calendar) return `${number(start)} – ${number(end)}`;
    const first = this.moment(start);
    if (!this.hasWholeDays) {
      const last = this.moment(end);
      return `${first.toFormat('d LLL HH:mm')} – ${last.toFormat(last.hasSame(first, 'day') ? 'HH:mm' : 'd LLL HH:mm')}`;
    }
    const last = DateTime.max(first, this.moment(end).minus({ days: 1 }));
    if (last.hasSame(first, 'day')) return first.toFormat('d LLL yyyy');
    const opening = last.hasSame(first, 'month') ? 'd' : last.hasSame(first, 'year') ? 'd LLL' : 'd LLL yyyy';
    return `${first.toFormat(opening)} – ${last.toFormat('d LLL yyyy')}`;
  }

  describeLength(periods: number) {
    if (!this.calendar || this.hasWholeDays) return `${number(periods)} ${this.unit}${periods === 1 ? '' : 's'}`;
    const minutes = Math.round((periods * this.msPerPeriod) / msPer.minute);
    const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
    return hours === 0 ? `${rest} min` : rest === 0 ? `${number(hours)} h` : `${number(hours)} h ${rest} min`;
  }
}

/** When something was recorded, in the reader's own zone. */
export const stamp = (time: string) => DateTime.fromISO(time, { locale: 'en-US' }).toFormat('d LLL yyyy, HH:mm');
