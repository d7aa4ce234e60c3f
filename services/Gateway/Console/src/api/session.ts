import { useSyncExternalStore } from 'react';
import { accessToken, finishSignIn, forgetUser, isBackFromProvider } from './oidc';

const stored = 'replan.key';

/**
 * Stands in place of a key while the identity provider's tokens are used. No key holds a line
 * break.
 */
const throughProvider = '\noidc';

const listeners = new Set<() => void>();
let session: { key: string | null; refusal?: string } = { key: localStorage.getItem(stored) };

export const currentKey = () => session.key;

export const credential = async () =>
  session.key === throughProvider ? accessToken() : (session.key ?? '');

export function setKey(key: string | null, refusal?: string) {
  if (session.key === throughProvider && key !== throughProvider) void forgetUser();
  if (key) localStorage.setItem(stored, key);
  else localStorage.removeItem(stored);
  session = { key, refusal };
  listeners.forEach((listener) => listener());
}

/** Signs out because the gateway has refused the credential. */
export function refuse(detail: string) {
  setKey(
    null,
    session.key === throughProvider
      ? `Sign in again: ${detail}.`
      : 'That key is not known, or has been revoked.',
  );
}

export function onKeyChange(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useSession = () => useSyncExternalStore(onKeyChange, () => session);

/** A sign-in link must not stay in the address bar, where it would be bookmarked or shared. */
function takeKeyFromLink() {
  if (!location.hash.startsWith('#key=')) return;
  const key = new URLSearchParams(location.hash.slice(1)).get('key');
  history.replaceState(null, '', `${location.pathname}#/`);
  setKey(key);
}

/** Takes up a sign-in that the address carries, before anything is shown. */
export async function resumeSession() {
  takeKeyFromLink();
  if (!isBackFromProvider()) return;
  try {
    await finishSignIn();
    setKey(throughProvider);
  } catch (error) {
    setKey(
      session.key,
      `Your company’s sign-in failed: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}

addEventListener('hashchange', takeKeyFromLink);
addEventListener('storage', (event) => {
  if (event.key === stored && event.newValue !== session.key) setKey(event.newValue);
});
