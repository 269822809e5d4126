/** A duration, or an instant counted from 1970, in microseconds. */
export type Micros = number;

export const millis = (count: number): Micros => Math.round(count * 1_000);
export const seconds = (count: number): Micros => Math.round(count * 1_000_000);
export const minutes = (count: number): Micros => seconds(count * 60);
export const hours = (count: number): Micros => minutes(count * 60);

const MONTHS = 'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(' ');
const WEEKDAYS = 'SUNDAY MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY'.split(' ');
const MILLIS_PER_DAY = 86_400_000;

export function zeroPad(value: number, width: number): string {
  return String(value).padStart(width, '0');
}

const FIELDS: Readonly<Record<string, (date: Date) => string>> = {
  yyyy: (date) => zeroPad(date.getUTCFullYear(), 4),
  yy: (date) => zeroPad(date.getUTCFullYear() % 100, 2),
  month: (date) => MONTHS[date.getUTCMonth()]!,
  mon: (date) => MONTHS[date.getUTCMonth()]!.slice(0, 3),
  mo: (date) => zeroPad(date.getUTCMonth() + 1, 2),
  weekday: (date) => WEEKDAYS[date.getUTCDay()]!,
  wkd: (date) => WEEKDAYS[date.getUTCDay()]!.slice(0, 3),
  ddd: (date) => zeroPad(Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 0)) / MILLIS_PER_DAY), 3),
  dd: (date) => zeroPad(date.getUTCDate(), 2),
  hh: (date) => zeroPad(date.getUTCHours(), 2),
  mm: (date) => zeroPad(date.getUTCMinutes(), 2),
  ss: (date) => zeroPad(date.getUTCSeconds(), 2),
  th: (date) => zeroPad(Math.floor(date.getUTCMilliseconds() / 10), 2),
};
const FIELD_PATTERN = new RegExp(Object.keys(FIELDS).join('|'), 'g');

/** Fills the lower-case fields of a picture such as `yyyy.ddd hh:mm:ss.th`; everything else is copied. */
export function formatTime(instant: Micros, picture: string): string {
  const date = new Date(Math.floor(instant / 1_000));
  return picture.replace(FIELD_PATTERN, (field) => FIELDS[field]!(date));
}
