import { credential, currentKey, refuse } from './session';
import type { Api } from './types';

export type Fault = Api['Fault'];

/** The API's problem details. The status is 0 when no answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly faults: Fault[] = [],
  ) {
    super(detail);
  }

  get isPassing() {
    return [0, 429, 502, 503, 504].includes(this.status);
  }
}

export const faultsOf = (error: Error | null) => (error instanceof ApiError ? error.faults : []);

const noAnswer = () =>
  new ApiError(0, 'Replan does not answer. Check that it is running, and your connection.');

async function call(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(`/api/v1${path}`, init).catch((error: unknown) => {
    throw init.signal?.aborted ? error : noAnswer();
  });
  if (response.ok) return response;
  const problem = (await response.json().catch(() => ({}))) as Partial<Api['ApiError']>;
  throw new ApiError(
    response.status,
    problem.detail ?? `Replan answered with status ${response.status}.`,
    problem.errors,
  );
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const key = currentKey();
  const headers = new Headers(init.headers);
  const bearer = await credential().catch(() => Promise.reject(noAnswer()));
  headers.set('Authorization', `Bearer ${bearer}`);
  try {
    return await call(path, { ...init, headers });
  } catch (error) {
    if (error instanceof ApiError && error.status === 401 && key !== null && key === currentKey()) {
      refuse(error.message);
    }
    throw error;
  }
}

/** A driver's link stands in for a key on one route. */
export async function getWithLink<T>(link: string): Promise<T> {
  const response = await call('/faults', { headers: { 'Replan-Link': link } });
  return (await response.json()) as T;
}

export const postWithLink = (link: string, body: object, signal: AbortSignal) =>
  call('/faults', {
    method: 'POST',
    signal,
    body: JSON.stringify(body),
    headers: { 'Replan-Link': link },
  });

export async function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await (await request(path, { signal })).json()) as T;
}

export async function post<T>(path: string, body: object = {}, signal?: AbortSignal): Promise<T> {
  const content =
    body instanceof FormData
      ? { body }
      : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
  return (await (await request(path, { method: 'POST', signal, ...content })).json()) as T;
}

export const patch = (path: string, body: object) =>
  request(path, { method: 'PATCH', body: JSON.stringify(body) });

export const remove = (path: string) => request(path, { method: 'DELETE' });

/**
 * A plain link cannot carry the key, so the file is fetched first and then handed to the browser.
 */
export async function download(path: string) {
  const response = await request(path);
  const name =
    /filename="?([^";]+)/.exec(response.headers.get('Content-Disposition') ?? '')?.[1] ?? 'replan';
  saveFile(name, await response.blob());
}

export function saveFile(name: string, content: Blob) {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(content);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
