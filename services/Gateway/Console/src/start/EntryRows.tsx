import { Plus, Trash2 } from 'lucide-react';
import { Input } from '../ui/fields';

export type Entry = Partial<Record<string, string>>;

export const isFilled = (entry: Entry) => Object.values(entry).some((text) => text?.trim());

interface Props {
  noun: string;
  /** A required column must be filled in only in rows that are not empty. */
  columns: { name: string; label: string; type?: 'number' | 'date'; isRequired?: boolean }[];
  entries: Entry[];
  onChange: (entries: Entry[]) => void;
}

/** A list that is typed in, one row for each entry. */
export function EntryRows({ noun, columns, entries, onChange }: Props) {
  return (
    <div className="entries padded">
      {entries.map((entry, index) => (
        <div key={index} className="entry" role="group" aria-label={`Row ${index + 1}`}>
          {columns.map(({ name, label, type, isRequired }) => (
            <Input
              key={name}
              label={label}
              required={isRequired && isFilled(entry)}
              value={entry[name] ?? ''}
              onChange={(value) => onChange(entries.with(index, { ...entry, [name]: value }))}
              input={{ type, min: type === 'number' ? 0 : undefined }}
            />
          ))}
          <button
            type="button"
            className="quiet icon"
            aria-label={`Remove this ${noun}`}
            onClick={() => onChange(entries.toSpliced(index, 1))}
          >
            <Trash2 />
          </button>
        </div>
      ))}
      <div className="actions">
        <button type="button" className="small" onClick={() => onChange([...entries, {}])}>
          <Plus /> Add a {noun}
        </button>
      </div>
    </div>
  );
}
