import Papa from 'papaparse';

/**
 * The mark at the start makes Excel read it as UTF-8, and text that looks like a formula stays
 * text.
 */
export const toCsv = (rows: (string | number | undefined)[][]) =>
  new Blob(['\uFEFF', Papa.unparse(rows, { escapeFormulae: true })], { type: 'text/csv' });

/** A spreadsheet's clipboard has tabs between its cells, and commas within its numbers. */
export function fromCsv(text: string) {
  const delimiter = ['\t', ';'].find((mark) => text.includes(mark)) ?? ',';
  return Papa.parse<string[]>(text.trimEnd(), { delimiter }).data.map((cells) =>
    cells.map((cell) => cell.trim()),
  );
}
