import { useSyncExternalStore } from 'react';
import { ApiError, post, postWithLink } from '../api/client';
import { clearCache } from '../api/offlineCache';
import { refresh, schedulePath } from '../api/queries';
import type { JsonObject, Report } from '../api/schedules';
import { onKeyChange } from '../api/session';
import type { Api } from '../api/types';

/**
 * Reports of a signed-in person, or a fault that goes through a driver's link. Ids make sending
 * again harmless.
 */
export type Content =
  { schedule: string; sender: string; reports: Report[] } | { link: string; fault: JsonObject };

export type Submission = Content & {
  id: string;
  /** What it says, for its sender. */
  words: string;
  order: number;
  /** An attempt to send it has failed. */
  isHeld?: boolean;
  refusal?: string;
};

const prefix = 'replan.outbox.';
const retryMs = 5000;
const patienceMs = 10_000;
const deliveriesKept = 20;

const listeners = new Set<() => void>();
let waiting = load();
let delivered: { schedule: string; reports: Report[]; version: number }[] = [];
let sender: string | undefined;
let sending = Promise.resolve(new Map<string, ApiError>());
let rounds = 0;

/** Each has an entry of its own, so that two tabs never write over each other's. */
function load() {
  const names = Object.keys(localStorage).filter((name) => name.startsWith(prefix));
  return names
    .map((name) => JSON.parse(localStorage.getItem(name) ?? '') as Submission)
    .sort((a, b) => a.order - b.order);
}

function reload() {
  waiting = load();
  listeners.forEach((listener) => listener());
}

function store(submission: Submission) {
  const write = () => localStorage.setItem(prefix + submission.id, JSON.stringify(submission));
  try {
    write();
  } catch {
    clearCache();
    write();
  }
  reload();
}

export function discard(id: string) {
  localStorage.removeItem(prefix + id);
  reload();
}

/** A report goes out only under the name of the person who made it. */
export function sendAs(id: string) {
  sender = id;
  void flush();
}

export const isOwn = (submission: Submission, caller?: string) =>
  'link' in submission || submission.sender === caller;

async function deliver(submission: Submission) {
  const signal = AbortSignal.timeout(patienceMs);
  if ('link' in submission) {
    await postWithLink(submission.link, submission.fault, signal);
    return;
  }
  const { schedule, reports } = submission;
  const { version } = await post<Api['ReportReceipt']>(
    `/schedules/${schedule}/reports`,
    reports,
    signal,
  );
  delivered = [...delivered, { schedule, reports, version }].slice(-deliveriesKept);
  void refresh(schedulePath(schedule));
}

/** Anything else may pass: no signal, a service that is down, a sign-in that has run out. */
const isRefusal = (error: unknown): error is ApiError =>
  error instanceof ApiError &&
  error.status >= 400 &&
  error.status < 500 &&
  ![401, 408, 429].includes(error.status);

/**
 * The service says where in the list of reports a fault is, which means nothing to their sender.
 */
const withoutPlaces = ({ status, message, faults }: ApiError) =>
  new ApiError(
    status,
    message.replace(/reports\[\d+\](\.task|\.vehicle)?: |reports\[\d+\]\./g, ''),
    faults,
  );

/** Sends in order, and holds back whatever follows one that could not be sent. */
async function sendAll() {
  const refusals = new Map<string, ApiError>();
  const blocked = new Set<string>();
  for (const submission of load().filter((it) => !it.refusal && isOwn(it, sender))) {
    const target = 'link' in submission ? submission.link : submission.schedule;
    const isStored = () => localStorage.getItem(prefix + submission.id) !== null;
    try {
      if (!blocked.has(target) && isStored()) await deliver(submission);
    } catch (error) {
      if (isRefusal(error)) refusals.set(submission.id, withoutPlaces(error));
      else blocked.add(target);
    }
    const refusal = refusals.get(submission.id)?.message;
    if (refusal === undefined && !blocked.has(target)) discard(submission.id);
    else if (isStored()) store({ ...submission, isHeld: true, refusal });
  }
  return refusals;
}

function flush() {
  rounds++;
  sending = sending.then(sendAll, sendAll).finally(() => rounds--);
  return sending;
}

/**
 * Stores first and then sends, so that a closed tab loses nothing. A refusal that comes at once is
 * thrown, since the form is still there to mend.
 */
export async function submit(
  id: string,
  words: string,
  content: Content,
): Promise<'sent' | 'waiting'> {
  store({ ...content, id, words, order: (load().at(-1)?.order ?? 0) + 1 });
  const refusal = (await flush()).get(id);
  if (!refusal) return load().some((it) => it.id === id) ? 'waiting' : 'sent';
  discard(id);
  throw refusal;
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useOutbox = () => useSyncExternalStore(subscribe, () => waiting);

/**
 * This device's reports that a schedule's version does not hold yet, whether they wait or have just
 * arrived.
 */
export function useReportsAhead(schedule: string, version: number, caller?: string) {
  const arrived = useSyncExternalStore(subscribe, () => delivered).filter(
    (it) => it.version > version,
  );
  const unsent = useOutbox().filter((it) => it.refusal === undefined && isOwn(it, caller));
  return [...arrived, ...unsent].flatMap((it) =>
    'reports' in it && it.schedule === schedule ? it.reports : [],
  );
}

function retry() {
  if (rounds === 0 && waiting.length > 0) void flush();
}

onKeyChange(() => {
  sender = undefined;
});
addEventListener('storage', reload);
addEventListener('online', retry);
setInterval(retry, retryMs);
retry();
