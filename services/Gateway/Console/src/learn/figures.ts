import type { Api } from '../api/types';

const threeDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** No estimate from a history has more digits than these. */
export const rough = (value: number) => threeDigits.format(value);

export function describeRange({ low, high }: Api['ConfidenceRange']) {
  return high === undefined ? `${rough(low)} or more` : `${rough(low)} to ${rough(high)}`;
}
