import { FileSpreadsheet } from 'lucide-react';
import { DateTime } from 'luxon';
import { useState, type ReactNode } from 'react';
import { post } from '../api/client';
import { useCommand } from '../api/queries';
import type { Calendar } from '../api/schedules';
import type { Api } from '../api/types';
import { profiles } from '../kinds';
import { Choice, Form, Input } from '../ui/fields';
import { Failure, Spinner } from '../ui/states';
import {
  Columns,
  rememberColumns,
  rememberedColumns,
  type ColumnMap,
  type TableReading,
} from './Columns';
import { Faults, namesOption, optionLabels } from './Faults';
import { Findings, type ProblemPreview } from './Findings';

type Preview = Api['ImportPreview'];

interface Props {
  calendar?: Calendar;
  distanceUnit?: string;
  /** What to do with files that have no faults. `form` imports them just as they were previewed. */
  children: (problem: ProblemPreview, form: FormData) => ReactNode;
}

type Options = Partial<Record<keyof typeof optionLabels, string>>;

const isSheet = (file: File) => /\.(csv|tsv|xlsx?|xlsm)$/i.test(file.name);

function formOf(files: File[], options: Options, map: ColumnMap) {
  const form = new FormData();
  for (const file of files) form.append('file', file);
  for (const [name, value] of Object.entries(options)) form.append(name, value);
  for (const [header, column] of Object.entries(map)) form.append('map', `${header}=${column}`);
  return form;
}

/** Reads files with those of the remembered corrections that are about their own headers. */
async function preview(files: File[], options: Options, map: ColumnMap) {
  async function read(corrections: ColumnMap) {
    const form = formOf(files, options, corrections);
    return { ...(await post<Preview>('/instances/preview', form)), form };
  }
  const plain = await read({});
  const headers = new Set(
    plain.tables.flatMap(({ columns }) => columns.map(({ header }) => header)),
  );
  const own = Object.entries(map).filter(([header]) => headers.has(header));
  if (own.length === 0) return plain;

  // A correction that is itself refused must stay in view, to be taken back.
  const corrected = await read(Object.fromEntries(own));
  return corrected.tables.length > 0 ? corrected : { ...corrected, tables: plain.tables };
}

/**
 * Takes files and shows how they are understood, to be corrected until it is right. It stores
 * nothing.
 */
export function Upload({ calendar, distanceUnit = '', children }: Props) {
  const [files, setFiles] = useState<File[]>([]);
  const [options, setOptions] = useState<Options>({
    timeZone: calendar?.timeZone ?? '',
    distanceUnit,
  });
  const [map, setMap] = useState(rememberedColumns);
  const [tables, setTables] = useState<TableReading[]>([]);
  const [isOver, setOver] = useState(false);
  const [showsOptions, setShowsOptions] = useState(false);
  const upload = useCommand((given: Parameters<typeof preview>) => preview(...given));

  function read(...given: Parameters<typeof preview>) {
    upload.mutate(given, {
      onSuccess(answer) {
        setTables(answer.tables);
        if (answer.faults.some(namesOption)) setShowsOptions(true);
      },
    });
  }

  function take(given: FileList | null) {
    const taken = [...(given ?? [])];
    if (taken.length === 0) return;
    // A spreadsheet's dates need a period 0, and an export starts on the day that it is made.
    const next = taken.some(isSheet) ? { start: DateTime.now().toISODate(), ...options } : options;
    setFiles(taken);
    setOptions(next);
    setTables([]);
    read(taken, next, map);
  }

  function correct(header: string, column: string) {
    const next = Object.fromEntries(
      Object.entries({ ...map, [header]: column }).filter(([, chosen]) => chosen),
    );
    setMap(next);
    rememberColumns(next);
    read(files, options, next);
  }

  const option = (name: keyof Options) => ({
    label: optionLabels[name],
    value: options[name] ?? '',
    onChange: (value: string) => {
      upload.reset();
      setOptions({ ...options, [name]: value });
    },
  });
  const { faults = [], problem, form } = upload.data ?? {};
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
        <strong>
          {files.length
            ? files.map(({ name }) => name).join(', ')
            : 'Drop your spreadsheets here, or choose them'}
        </strong>
        <span className="muted">
          {files.length
            ? 'Drop or choose files to replace these'
            : 'An Excel workbook, CSV files together, a JSON problem or a benchmark file'}
        </span>
      </label>
      <Columns tables={tables} map={map} onCorrect={correct} />
      {faults.length > 0 ? <Faults faults={faults} /> : <Failure error={upload.error} />}
      {problem && <Findings problem={problem} />}
      {files.length > 0 && (
        <details
          open={showsOptions}
          onToggle={(event) => setShowsOptions(event.currentTarget.open)}
        >
          <summary>
            How the files are read{options.start && `: the plan starts on ${options.start}`}
          </summary>
          <Form onSubmit={() => read(files, options, map)}>
            <div className="fields">
              <Input {...option('start')} hint="2027-01-04, or 2027-01-04 08:00" />
              <Choice
                {...option('timeZone')}
                blank="None"
                options={Intl.supportedValuesOf('timeZone')}
              />
              <Choice
                {...option('unit')}
                blank="Usual for the kind"
                options={['minute', 'hour', 'day', 'week']}
              />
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
            <div className="actions">
              <button disabled={upload.isPending}>Read them again</button>
            </div>
          </Form>
        </details>
      )}
      {problem && form && children(problem, form)}
    </>
  );
}
