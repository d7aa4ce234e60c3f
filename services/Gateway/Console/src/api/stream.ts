import { EventSourceParserStream } from 'eventsource-parser/stream';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { request } from './client';
import { refresh, schedulePath } from './queries';
import type { Progress } from './schedules';

const retryMs = 2000;

/**
 * Events come in bursts, of thousands when an export is applied, and one reading of the schedule
 * serves them all.
 */
const gatherMs = 60;

function onVisibilityChange(listener: () => void) {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/**
 * Keeps a schedule's query fresh. A hidden tab lets go of its stream, as a browser allows only six
 * to one host.
 */
export function useLive(id: string) {
  const [progress, setProgress] = useState<Progress>();
  const [isOffline, setOffline] = useState(false);
  const isVisible = useSyncExternalStore(onVisibilityChange, () => !document.hidden);

  useEffect(() => {
    if (!isVisible) return;
    const stop = new AbortController();
    let gathering: number | undefined;
    const changed = () => {
      gathering ??= window.setTimeout(() => {
        gathering = undefined;
        void refresh(schedulePath(id));
      }, gatherMs);
    };

    // The schedule is read again on every connection, so nothing that was missed needs replaying.
    async function listen() {
      const { body } = await request(`/schedules/${id}/stream`, { signal: stop.signal });
      const events = body
        ?.pipeThrough(new TextDecoderStream())
        .pipeThrough(new EventSourceParserStream())
        .getReader();
      setOffline(false);
      changed();
      for (let next = await events?.read(); next?.value; next = await events?.read()) {
        if (next.value.event === 'progress') setProgress(JSON.parse(next.value.data) as Progress);
        else if (next.value.event !== 'ping') changed();
      }
    }

    void (async () => {
      while (!stop.signal.aborted) {
        await listen().catch(() => {
          setOffline(!stop.signal.aborted);
          return new Promise((resume) => setTimeout(resume, retryMs));
        });
      }
    })();
    return () => {
      stop.abort();
      clearTimeout(gathering);
    };
  }, [id, isVisible]);

  return { progress, isOffline };
}
