// The shapes that every kind's plans share. Times are periods from 0, and spans are half-open.
import type { Api, Retyped } from './types';

export type Figures = Api['Plan']['objectives'];
export type SolveStatus = Api['SolveStatus'];

/** A row that is still to come has none. */
export type RowState = Api['WorkState'];

export type AlertType =
  'deadline-missed' | 'deadline-at-risk' | 'overdue' | 'unconfirmed' | 'query';
export type Alert = Retyped<Api['Alert'], { type: AlertType }>;

export type Row = Api['Assignment'];
export type Change = Api['Change'];
export type Violation = Api['Violation'];
export type Breakdown = Api['CostBreakdown'];
export type Plan = Api['Plan'];
export type ChartSeries = Api['ChartSeries'];
export type Chart = Api['Chart'];
export type Revision = Api['RevisionView'];
export type Comparison = Api['Comparison'];
export type Slot = Api['Slot'];

/** The resource, with its worker if it has one. */
export const doneBy = ({ resource, worker }: Pick<Row, 'resource' | 'worker'>) =>
  worker ? `${resource} with ${worker}` : resource;
