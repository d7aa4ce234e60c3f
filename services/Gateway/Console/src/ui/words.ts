const exact = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

export const number = (value: number) =>
  (Math.abs(value) >= 1000 ? whole : exact).format(value || 0).replace('-', '−');

/** For where room is short: 12.35M. */
export const shortNumber = (value: number, from = 1e7) =>
  Math.abs(value) >= from ? compact.format(value) : number(value);

export const signed = (value: number, write: (size: number) => string = shortNumber) =>
  `${value < 0 ? '−' : '+'}${write(Math.abs(value))}`;

export const count = (amount: number, noun: string) =>
  `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** An API name as words: `totalCost` is "Total cost", `readiness:north` is "Readiness, north". */
export function title(name: string) {
  const [head = '', ...rest] = name.split(':');
  const words = capital(
    head
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .replaceAll('-', ' ')
      .toLowerCase(),
  );
  return rest.length ? `${words}, ${rest.join(':')}` : words;
}

/** How far a value may be from the best possible, as a share of the value. */
export function gap(value: number, bound: number) {
  const percent =
    value === bound
      ? 0
      : (100 * Math.abs(value - bound)) / Math.max(Math.abs(value), Math.abs(bound));
  return percent > 0 && percent < 0.01
    ? '< 0.01%'
    : `${percent.toFixed(percent < 1 && percent > 0 ? 2 : 1)}%`;
}

/** Puts van-2 before van-10. */
export const inOrder = new Intl.Collator('en', { numeric: true }).compare;

export const distinct = (names: Iterable<string | undefined>) =>
  [...new Set(names)].filter((name) => name !== undefined).sort(inOrder);

export const weekdays = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
