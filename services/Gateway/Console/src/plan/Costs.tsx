import { useState } from 'react';
import type { Breakdown } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import { Card, Paged, Segments } from '../ui/parts';
import { shortNumber, title } from '../ui/words';

type Part = [name: string, value: number];

export function Costs({ breakdown }: { breakdown: Breakdown }) {
  const { profile, money } = useOpenSchedule();
  const { byRule, moneyRules } = breakdown;
  const [split, setSplit] = useState<'byRule' | 'byAsset'>(
    Object.keys(byRule).length > 1 ? 'byRule' : 'byAsset',
  );
  const parts = Object.entries(breakdown[split]).sort((a, b) => b[1] - a[1]);
  const named = (some: Part[]) => some.map(([name, value]): Part => [title(name), value]);
  const splits = (
    <Segments
      label="Split by"
      options={[
        ['byRule', 'Causes'],
        ['byAsset', `${profile.assetNoun}s`],
      ]}
      value={split}
      onChange={setSplit}
    />
  );
  return (
    <Card title={moneyRules ? 'Money and penalties' : title(breakdown.objective)} tools={splits}>
      {split === 'byAsset' && <Bars key={split} parts={parts} />}
      {split === 'byRule' && moneyRules && (
        <>
          <Bars
            heading="Money"
            parts={named(parts.filter(([name]) => moneyRules.includes(name)))}
            write={money}
          />
          <Bars
            heading="Penalties, which nobody pays"
            parts={named(parts.filter(([name]) => !moneyRules.includes(name)))}
          />
        </>
      )}
      {split === 'byRule' && !moneyRules && <Bars parts={named(parts)} />}
    </Card>
  );
}

function Bars({
  heading,
  parts,
  write,
}: {
  heading?: string;
  parts: Part[];
  write?: (value: number) => string;
}) {
  const largest = parts.reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0) || 1;
  const isRound = largest >= 1000 || parts.every(([, value]) => Number.isInteger(value));
  return (
    <Paged items={parts} size={7}>
      {(shown) => (
        <>
          {heading && <h3 className="costs-heading muted">{heading}</h3>}
          <dl className="costs">
            {shown.map(([name, value]) => (
              <div key={name}>
                <dt title={name}>{name}</dt>
                <dd>
                  <span>
                    <i style={{ width: `${(100 * Math.abs(value)) / largest}%` }} />
                  </span>
                </dd>
                <dd>
                  {write?.(value) ?? (isRound ? shortNumber(Math.round(value)) : value.toFixed(2))}
                </dd>
              </div>
            ))}
          </dl>
        </>
      )}
    </Paged>
  );
}
