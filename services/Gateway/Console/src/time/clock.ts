import { DateTime } from 'luxon';
import type { Calendar } from '../api/schedules';
import { number } from '../ui/words';

const msPer = { minute: 60_000, hour: 3_600_000, day: 86_400_000, week: 604_800_000 };

/**
 * Gives periods their dates as the service does: minutes and hours are elapsed time, days and weeks
 * follow the wall calendar.
 */
export class Clock {
  readonly hasWholeDays: boolean;
  /** Work has times of day, though its periods may be days, as in a fleet in hours. */
  readonly showsTimes: boolean;
  readonly msPerPeriod: number;
  private readonly origin: DateTime;

  constructor(
    readonly calendar?: Calendar,
    private readonly hasWholePeriods = true,
  ) {
    this.msPerPeriod = msPer[calendar?.unit ?? 'minute'];
    this.hasWholeDays = this.msPerPeriod >= msPer.day;
    this.showsTimes = !this.hasWholeDays || (this.unit === 'day' && !hasWholePeriods);
    const zone = this.hasWholeDays ? 'utc' : (calendar?.timeZone ?? 'utc');
    this.origin = DateTime.fromISO((calendar?.start ?? '2000-01-03').replace(' ', 'T'), {
      zone,
      locale: 'en-US',
    });
  }

  get unit() {
    return this.calendar?.unit ?? 'period';
  }

  get inputType() {
    if (!this.calendar) return 'number';
    return this.hasWholeDays ? 'date' : 'datetime-local';
  }

  get momentInputType() {
    return this.calendar && this.showsTimes ? 'datetime-local' : this.inputType;
  }

  moment(time: number) {
    return this.origin.plus(Math.round((time * this.msPerPeriod) / 1000) * 1000);
  }

  timeOf(moment: DateTime) {
    return (moment.toMillis() - this.origin.toMillis()) / this.msPerPeriod;
  }

  /** A time as a report gives it: a number of periods, or a date. */
  read(told: string | number) {
    return typeof told === 'number'
      ? told
      : this.timeOf(DateTime.fromISO(told.replace(' ', 'T'), { zone: this.origin.zone }));
  }

  /** The wall clock, to the minute. A calendar without a zone is taken to be in the browser's. */
  realTime() {
    if (!this.calendar) return undefined;
    const wall = DateTime.now()
      .setZone(this.calendar.timeZone ?? 'local')
      .startOf('minute');
    return this.timeOf(wall.setZone(this.origin.zone, { keepLocalTime: true }));
  }

  /**
   * The real time, as finely as a report can give it. A plan without dates, or not yet begun, has
   * only its own now.
   */
  present(planNow: number) {
    const time = this.realTime();
    if (time === undefined || time < 0) return planNow;
    return this.hasWholePeriods && this.unit !== 'week' ? Math.floor(time) : time;
  }

  startOfDay(time: number, daysLater = 0) {
    return this.timeOf(this.moment(time).startOf('day').plus({ days: daysLater }));
  }

  /** A time as a report should give it. */
  tell(time: number) {
    return this.calendar && this.hasWholeDays ? this.toMomentInput(time) : time;
  }

  /**
   * How a report says that work ended as planned: by its last day, where periods are days or
   * longer.
   */
  tellEnd(end: number) {
    return this.calendar && this.hasWholeDays
      ? this.moment(end).minus({ minutes: 1 }).toFormat('yyyy-MM-dd')
      : end;
  }

  toDate(time: number) {
    return this.calendar ? this.moment(time).toFormat('yyyy-MM-dd') : String(time);
  }

  /** The value of an input of `momentInputType`. */
  toMomentInput(time: number) {
    return this.calendar && this.showsTimes
      ? this.moment(time).toFormat("yyyy-MM-dd'T'HH:mm")
      : this.toDate(time);
  }

  /** The value of an input of `inputType`. */
  toInput(time: number) {
    return this.calendar
      ? this.moment(time).toFormat(this.hasWholeDays ? 'yyyy-MM-dd' : "yyyy-MM-dd'T'HH:mm")
      : String(time);
  }

  describe(time: number) {
    if (!this.calendar) return number(time);
    return this.moment(time).toFormat(this.isDate(time) ? 'ccc d LLL yyyy' : 'ccc d LLL, HH:mm');
  }

  /** A fleet in hours has due days and holidays, which are dates, beside work at times of day. */
  private isDate(time: number) {
    return !this.showsTimes || (this.hasWholeDays && Number.isInteger(time));
  }

  /** People name a span of days by its last day, not by the day after it. */
  describeSpan(start: number, end: number) {
    if (!this.calendar) return `${number(start)} – ${number(end)}`;
    const first = this.moment(start);
    if (!this.isDate(start) || !this.isDate(end)) {
      const last = this.moment(end);
      const closing = last.hasSame(first, 'day') ? 'HH:mm' : 'd LLL HH:mm';
      return `${first.toFormat('d LLL HH:mm')} – ${last.toFormat(closing)}`;
    }
    const last = DateTime.max(first, this.moment(end).minus({ days: 1 }));
    if (last.hasSame(first, 'day')) return first.toFormat('d LLL yyyy');
    const withMonth = last.hasSame(first, 'year') ? 'd LLL' : 'd LLL yyyy';
    const opening = last.hasSame(first, 'month') ? 'd' : withMonth;
    return `${first.toFormat(opening)} – ${last.toFormat('d LLL yyyy')}`;
  }

  /**
   * A booking in a list of days, with its weekday. In the list of one day, work within a day needs
   * only its times.
   */
  describeSlot(start: number, end: number, isOfOneDay = false) {
    const first = this.moment(start);
    const last = DateTime.max(first, this.moment(end).minus({ minutes: 1 }));
    const day = 'ccc d LLL';
    const isWithinDay = last.hasSame(first, 'day');
    if (!this.showsTimes) {
      return isWithinDay ? first.toFormat(day) : `${first.toFormat(day)} – ${last.toFormat(day)}`;
    }
    const opening = first.toFormat(isOfOneDay && isWithinDay ? 'HH:mm' : `${day}, HH:mm`);
    return `${opening} – ${this.moment(end).toFormat(isWithinDay ? 'HH:mm' : `${day}, HH:mm`)}`;
  }

  /** As `describe`, but a time on the day of `now` is called today. */
  describeNear(time: number, now: number) {
    const moment = this.moment(time);
    if (!moment.hasSame(this.moment(now), 'day')) return this.describe(time);
    return this.showsTimes ? `today, ${moment.toFormat('HH:mm')}` : 'today';
  }

  describeLength(periods: number) {
    const isInHours = this.showsTimes && (!this.hasWholeDays || (periods > 0 && periods < 1));
    if (!this.calendar || !isInHours) {
      return `${number(periods)} ${this.unit}${periods === 1 ? '' : 's'}`;
    }
    const minutes = Math.round((periods * this.msPerPeriod) / msPer.minute);
    const hours = Math.floor(minutes / 60);
    const rest = minutes % 60;
    if (hours === 0) return `${rest} min`;
    return rest === 0 ? `${number(hours)} h` : `${number(hours)} h ${rest} min`;
  }
}

/** When something was recorded, in the reader's own zone. */
export const stamp = (time: string) =>
  DateTime.fromISO(time, { locale: 'en-US' }).toFormat('d LLL yyyy, HH:mm');
