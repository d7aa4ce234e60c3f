import type { UserManager } from 'oidc-client-ts';
import type { Api } from './types';

export type OidcClient = Api['OidcClient'];

const storedClient = 'replan.oidc';

/** A token is renewed when it has fewer seconds than this to live. */
const renewWithin = 30;

let manager: Promise<UserManager> | undefined;
let renewal: Promise<string> | undefined;

/** The library is fetched only for those who sign in with it. */
async function createManager() {
  const { UserManager, WebStorageStateStore } = await import('oidc-client-ts');
  const client = JSON.parse(localStorage.getItem(storedClient) ?? '{}') as OidcClient;
  return new UserManager({
    authority: client.authority,
    client_id: client.clientId,
    scope: client.scope,
    redirect_uri: `${location.origin}/`,
    automaticSilentRenew: false,
    requestTimeoutInSeconds: 15,
    userStore: new WebStorageStateStore({ store: localStorage }),
  });
}

function users() {
  manager ??= createManager();
  return manager;
}

export async function leaveForProvider(client: OidcClient) {
  localStorage.setItem(storedClient, JSON.stringify(client));
  manager = undefined;
  await (await users()).signinRedirect({ state: location.hash });
}

export const isBackFromProvider = () => new URLSearchParams(location.search).has('state');

/** Exchanges the code in the address for tokens, and goes back to the page that was asked for. */
export async function finishSignIn() {
  const address = location.href;
  history.replaceState(null, '', '/');
  const { state } = await (await users()).signinRedirectCallback(address);
  if (typeof state === 'string' && state.startsWith('#/')) {
    history.replaceState(null, '', `/${state}`);
  }
}

/**
 * The access token, renewed if need be. Where the provider refuses that, the gateway's refusal
 * signs the user out.
 */
export async function accessToken() {
  const user = await (await users()).getUser();
  if (!user) return '';
  if (!user.refresh_token || (user.expires_in ?? Infinity) > renewWithin) return user.access_token;

  // A refresh token may be good for one use only, so requests share one renewal.
  renewal ??= renew(user.access_token).finally(() => {
    renewal = undefined;
  });
  return renewal;
}

async function renew(expiring: string) {
  const { ErrorResponse } = await import('oidc-client-ts');
  try {
    return (await (await users()).signinSilent())?.access_token ?? expiring;
  } catch (error) {
    if (error instanceof ErrorResponse) return expiring;
    throw error;
  }
}

export const forgetUser = async () => (await users()).removeUser();
