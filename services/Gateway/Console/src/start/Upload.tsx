import { FileSpreadsheet } from 'lucide-react';
import { DateTime } from 'luxon';
import { useState, type ReactNode } from 'react';
import { faultsOf, post } from '../api/client';
import { useCommand } from '../api/queries';
import type { Calendar } from '../api/schedules';
import { profileOf, profiles } from '../kinds';
import { Choice, Form, Input, TextArea } from '../ui/fields';
import { Failure, Notice, Spinner } from '../ui/states';
import { count } from '../ui/words';
import { Faults, namesOption, optionLabels, withLabels } from './Faults';

export interface Imported {
  id: string;
  version: number;
  name: string;
  kind: string;
  tasks: number;
  notes: string[];
}

type Options = Partial<Record<keyof typeof optionLabels, string>>;

const isSheet = (file: File) => /\.(csv|tsv|xlsx?|xlsm)$/i.test(file.name);

function formOf(files: File[], { map = '', ...options }: Options) {
  const form = new FormData();
  for (const file of files) form.append('file', file);
  for (const [name, value] of Object.entries(options)) form.append(name, value);
  for (const pair of map.split('\n').filter((line) => line.trim())) form.append('map', pair);
  return form;
}

/** Takes files, and shows their faults by row or else what `children` makes of the import. */
export function Upload({
  path,
  calendar,
  children,
}: {
  path: string;
  calendar?: Calendar;
  children: (imported: Imported) => ReactNode;
}) {
  const [files, setFiles] = useState<File[]>([]);
  const [options, setOptions] = useState<Options>({ timeZone: calendar?.timeZone ?? '' });
  const [isOver, setOver] = useState(false);
  const [showsOptions, setShowsOptions] = useState(false);
  const upload = useCommand((form: FormData) => post<Imported>(path, form));

  function take(given: FileList | null) {
    const taken = [...(given ?? [])];
    if (taken.length === 0) return;
    // A spreadsheet's dates need a period 0, and an export starts on the day that it is made.
    const next = taken.some(isSheet) ? { start: DateTime.now().toISODate(), ...options } : options;
    setFiles(taken);
    setOptions(next);
    upload.mutate(formOf(taken, next), { onError: (error) => setShowsOptions(faultsOf(error).some(namesOption)) });
  }

  const option = (name: keyof Options) => ({
    label: optionLabels[name],
    value: options[name] ?? '',
    onChange: (value: string) => {
      upload.reset();
      setOptions({ ...options, [name]: value });
    },
  });
  const [faults, imported] = [faultsOf(upload.error), upload.data];
  return (
    <>
      <label
        className={`drop ${isOver ? 'over' : ''} ${files.length ? 'filled' : ''}`}
        onDragOver={(event) => {
          event.preventDefault();
          setOver(true);
        }}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          setOver(false);
          take(event.dataTransfer.files);
        }}
      >
        <input
          type="file"
          multiple
          aria-label="Files"
          onChange={(event) => {
            take(event.target.files);
            event.target.value = '';
          }}
        />
        {upload.isPending ? <Spinner /> : <FileSpreadsheet />}
        <strong>{files.length ? files.map(({ name }) => name).join(', ') : 'Drop your spreadsheets here, or choose them'}</strong>
        <span className="muted">
          {files.length
            ? 'Drop or choose files to replace these'
            : 'An Excel workbook, CSV files together, a JSON problem or a benchmark file'}
        </span>
      </label>
      {faults.length > 0 ? <Faults faults={faults} /> : <Failure error={upload.error} />}
      {imported && (
        <Notice
          tone="good"
          title={`${profileOf(imported.kind).title}: ${count(imported.tasks, 'task')}, no faults`}
          lines={imported.notes.map(withLabels)}
        />
      )}
      {files.length > 0 && (
        <details open={showsOptions} onToggle={(event) => setShowsOptions(event.currentTarget.open)}>
          <summary>How the files are read{options.start && `: the plan starts on ${options.start}`}</summary>
          <Form onSubmit={() => upload.mutate(formOf(files, options))}>
            <div className="fields">
              <Input {...option('start')} hint="2027-01-04, or 2027-01-04 08:00" />
              <Choice {...option('timeZone')} blank="None" options={Intl.supportedValuesOf('timeZone')} />
              <Choice {...option('unit')} blank="Usual for the kind" options={['minute', 'hour', 'day', 'week']} />
              <Choice
                {...option('kind')}
                blank="Tell from the headers"
                options={Object.entries(profiles).map(([kind, { title }]) => [kind, title])}
              />
              <Choice
                {...option('dateOrder')}
                blank="Tell from the dates"
                options={[
                  ['dmy', 'Day first'],
                  ['mdy', 'Month first'],
                ]}
              />
              <Choice
                {...option('decimal')}
                blank="Tell from the numbers"
                options={[
                  ['point', 'Point: 1.5'],
                  ['comma', 'Comma: 1,5'],
                ]}
              />
              <Choice
                {...option('distanceUnit')}
                blank="Tell from the headers"
                options={[
                  ['km', 'Kilometres'],
                  ['miles', 'Miles'],
                ]}
              />
            </div>
            <TextArea {...option('map')} rows={2} hint="One to a line: Fahrzeug=Vehicle, or Colour=ignore" />
            <div className="actions">
              <button disabled={upload.isPending}>Read them again</button>
            </div>
          </Form>
        </details>
      )}
      {imported && children(imported)}
    </>
  );
}
