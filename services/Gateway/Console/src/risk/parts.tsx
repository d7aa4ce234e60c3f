import type { ReactNode } from 'react';
import type { Api } from '../api/types';
import { Card } from '../ui/parts';
import { number } from '../ui/words';

export type Estimate = Api['Estimate'];

export const percent = (share: number) => `${number(Math.round(1000 * share) / 10)}%`;

/** A box that is left empty takes the service's default. */
export const numberIn = (typed: string, divisor = 1) =>
  typed === '' ? undefined : Number(typed) / divisor;

/** A simulated figure, with its 95% interval below it. */
export function Interval({ of, write }: { of: Estimate; write: (value: number) => string }) {
  const low = write(of.low);
  const high = write(of.high);
  return (
    <>
      {write(of.value)}
      {low !== high && (
        <small className="muted interval">
          {low} to {high}
        </small>
      )}
    </>
  );
}

export function Assumptions({ sentences }: { sentences: string[] }) {
  return (
    <Card title="What this assumes">
      <ul className="padded assumptions">
        {sentences.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </Card>
  );
}

/** A wide table scrolls within its card on a phone. */
export const Wide = ({ children }: { children: ReactNode }) => (
  <div className="wide-table" tabIndex={0}>
    {children}
  </div>
);
