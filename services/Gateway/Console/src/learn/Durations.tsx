import type { Api } from '../api/types';
import { Card, Paged, Table } from '../ui/parts';
import { count } from '../ui/words';
import { describeRange, rough } from './figures';

const verdicts: Record<Api['DurationVerdict'], [tone: string, words: string]> = {
  longer: ['warn', 'Takes longer'],
  shorter: ['info', 'Is quicker'],
  'as-planned': ['good', 'No clear difference'],
  'too-few': ['', 'Too few to tell'],
};

export function Durations({ lines }: { lines: Api['DurationFit'][] }) {
  return (
    <Card title="Real and planned durations">
      <Paged items={lines} size={20}>
        {(shown) => (
          <Table columns={['Work', 'Seen', 'Real against planned', 'Four in five', 'Verdict']}>
            {shown.map((line) => {
              const [tone, words] = verdicts[line.verdict];
              return (
                <tr key={line.name ?? ''}>
                  <td>{line.name ?? 'All work'}</td>
                  <td>{count(line.count, 'job')}</td>
                  <td>
                    {rough(line.ratio)} times
                    {line.ratioRange && (
                      <span className="muted"> ({describeRange(line.ratioRange)})</span>
                    )}
                  </td>
                  <td>within {rough(line.ratio80)} times</td>
                  <td>
                    <span className={`badge ${tone}`}>{words}</span>
                  </td>
                </tr>
              );
            })}
          </Table>
        )}
      </Paged>
    </Card>
  );
}
