import type { Fault } from '../api/client';
import { Paged, Table } from '../ui/parts';
import { Notice } from '../ui/states';
import { capital, count } from '../ui/words';

export const optionLabels = {
  start: 'Start',
  timeZone: 'Time zone',
  unit: 'Length of a period',
  kind: 'Kind',
  dateOrder: 'Date order',
  decimal: 'Decimal mark',
  distanceUnit: 'Unit of distances',
};

const flags = new Map(
  Object.entries(optionLabels).map(([name, label]) => [
    `--${name.replace(/[A-Z]/, '-$&').toLowerCase()}`,
    label,
  ]),
);

/** The importer names the command's flags, for which the form has fields. */
export const withLabels = (text: string) =>
  text
    .replace(/--map(?: "[^"]*")?/g, '“Taken for”')
    .replace(/--[a-z-]+/g, (flag) => (flags.has(flag) ? `“${flags.get(flag) ?? ''}”` : flag));

export const namesOption = ({ path, message }: Fault) =>
  [...flags.keys()].some((flag) => `${path} ${message}`.includes(flag));

export function Faults({ faults }: { faults: Fault[] }) {
  return (
    <>
      <Notice tone="bad" title={`${count(faults.length, 'fault')}; nothing was imported`}>
        Correct what a column is taken for, or mend the files and drop them again.
      </Notice>
      <div className="card scrolls" role="region" aria-label="Faults" tabIndex={0}>
        <Paged items={faults} size={50}>
          {(shown) => (
            <Table columns={['Where', 'Row', 'Column', 'What is wrong']}>
              {shown.map(({ path, message }, index) => {
                const [, file = path, row, column] =
                  /^(.*?)(?:, (?:row|line) (\d+))?(?:, column "?(.*?)"?)?$/s.exec(path) ?? [];
                return (
                  <tr key={index}>
                    <td>{withLabels(file)}</td>
                    <td data-label="Row">{row}</td>
                    <td>{column}</td>
                    <td className="whole">{capital(withLabels(message))}</td>
                  </tr>
                );
              })}
            </Table>
          )}
        </Paged>
      </div>
    </>
  );
}
