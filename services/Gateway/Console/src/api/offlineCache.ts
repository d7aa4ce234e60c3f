import { ApiError, get } from './client';
import { onKeyChange } from './session';

const prefix = 'replan.kept.';

/** Leaves the browser's storage to the reports that wait in it. */
const longestKept = 200_000;

interface Cached<T> {
  path: string;
  answer: T;
}

/** An answer, or with no signal the last one to the same request. `place` holds one at a time. */
export async function getOrCached<T>(path: string, place = path): Promise<T> {
  try {
    const answer = await get<T>(path);
    keep(prefix + place, JSON.stringify({ path, answer }));
    return answer;
  } catch (error) {
    const kept = JSON.parse(localStorage.getItem(prefix + place) ?? 'null') as Cached<T> | null;
    if (error instanceof ApiError && error.status === 0 && kept?.path === path) return kept.answer;
    throw error;
  }
}

function keep(name: string, text: string) {
  localStorage.removeItem(name);
  try {
    if (text.length <= longestKept) localStorage.setItem(name, text);
  } catch {
    // The storage is full. These copies are only a convenience.
    clearCache();
  }
}

export function clearCache() {
  for (const name of Object.keys(localStorage)) {
    if (name.startsWith(prefix)) localStorage.removeItem(name);
  }
}

onKeyChange(clearCache);
