import type { Row, RowState } from '../api/plans';

const names: Record<RowState, string> = {
  unconfirmed: 'Unconfirmed',
  started: 'Started',
  done: 'Completed',
};

export const stateOf = (row: Row) => row.state && names[row.state];
