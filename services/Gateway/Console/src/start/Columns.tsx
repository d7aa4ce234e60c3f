import type { Api } from '../api/types';
import { Table } from '../ui/parts';
import { count } from '../ui/words';

export type TableReading = Api['TableReading'];

/** From a header to the column that the user has said it is. */
export type ColumnMap = Record<string, string>;

const stored = 'replan.columns';

export const rememberedColumns = () =>
  JSON.parse(localStorage.getItem(stored) ?? '{}') as ColumnMap;

export const rememberColumns = (map: ColumnMap) =>
  localStorage.setItem(stored, JSON.stringify(map));

/** These columns take miles too, which their own names would deny. */
const inAnyUnit: Record<string, string> = {
  'Every km': 'Every, by distance',
  'Km per day': 'Distance per day',
  'Last km': 'Last done at',
  'Due km': 'Due at',
};

const nameOf = (column: string) => inAnyUnit[column] ?? column;

interface Props {
  tables: TableReading[];
  map: ColumnMap;
  /** An empty column takes a correction back. */
  onCorrect: (header: string, column: string) => void;
}

/** Each file's columns with what they were taken for, to be corrected on the spot. */
export function Columns({ tables, map, onCorrect }: Props) {
  return tables
    .filter(({ table }) => table !== 'Settings')
    .map(({ place, table, columns, choices }) => {
      const unread = columns.filter(({ takenFor }) => !takenFor).length;
      return (
        <details key={place} open className="columns">
          <summary>
            <strong>{place}</strong>
            {table ? `: read as ${table.toLowerCase()}` : ': not recognised'}
            {table && unread > 0 && `, ${count(unread, 'column')} not read`}
          </summary>
          <div className="card">
            <Table columns={['Your column', 'First value', 'Taken for']}>
              {columns.map(({ header, takenFor, service, example }, index) => {
                const chosen = Object.hasOwn(map, header) ? (map[header] ?? '') : '';
                const guess = takenFor
                  ? [nameOf(takenFor), service].filter(Boolean).join(': ')
                  : 'Not read';
                return (
                  <tr key={index}>
                    <td>
                      {header} {chosen && <span className="badge info">Your choice</span>}
                    </td>
                    <td className="muted">{example}</td>
                    <td className="end">
                      <select
                        aria-label={`${header} in ${place}`}
                        className={takenFor ? undefined : 'muted'}
                        value={chosen}
                        onChange={(event) => onCorrect(header, event.target.value)}
                      >
                        <option value="">{chosen ? 'Tell from the header' : guess}</option>
                        <option value="ignore">Ignore it</option>
                        {[
                          ...new Set([
                            ...choices,
                            ...(chosen && chosen !== 'ignore' ? [chosen] : []),
                          ]),
                        ].map((choice) => (
                          <option key={choice} value={choice}>
                            {nameOf(choice)}
                          </option>
                        ))}
                      </select>
                    </td>
                  </tr>
                );
              })}
            </Table>
          </div>
        </details>
      );
    });
}
