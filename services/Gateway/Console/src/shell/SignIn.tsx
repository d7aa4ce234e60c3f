import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { leaveForProvider } from '../api/oidc';
import { queryOf, useCommand } from '../api/queries';
import { setKey } from '../api/session';
import type { Api } from '../api/types';
import { OutboxNotice } from '../outbox/OutboxNotice';
import { Form, Input } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { Notice } from '../ui/states';

export function SignIn({ refusal }: { refusal?: string }) {
  const [typed, setTyped] = useState('');
  const oidc = useQuery(queryOf<Api['SignIn']>('/sign-in')).data?.oidc;
  const leave = useCommand(leaveForProvider);
  useTitle('Sign in');
  return (
    <main className="sign-in">
      <OutboxNotice />
      <Form className="card form" onSubmit={() => setKey(typed.trim())}>
        <img src="/logo.svg" alt="" />
        <h1>Sign in to Replan</h1>
        {refusal && !typed && <Notice tone="bad" title={refusal} />}
        {leave.error && (
          <Notice
            tone="bad"
            title="Your company’s sign-in cannot be started"
            lines={[leave.error.message]}
          />
        )}
        {oidc && (
          <button
            type="button"
            className="primary"
            disabled={leave.isPending}
            onClick={() => leave.mutate(oidc)}
          >
            Sign in with your company account
          </button>
        )}
        <p className="muted">
          {oidc ? 'Or' : 'Open the link that '}
          {!oidc && <code>replan up</code>}
          {!oidc && ' printed, or'} paste a key that an administrator gave you.
        </p>
        <Input
          label="Key"
          value={typed}
          onChange={setTyped}
          required
          input={{
            type: 'password',
            autoFocus: true,
            autoComplete: 'current-password',
            pattern: '[ -~]+',
          }}
        />
        <button className={oidc ? undefined : 'primary'}>Sign in</button>
      </Form>
    </main>
  );
}
