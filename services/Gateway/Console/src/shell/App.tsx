import { Compass, LogOut, Moon, Sun } from 'lucide-react';
import { useEffect } from 'react';
import { Link, Route, Router, Switch, useLocation } from 'wouter';
import { useHashLocation } from 'wouter/use-hash-location';
import { useCaller, useMay } from '../api/queries';
import { setKey, useSession } from '../api/session';
import { assetInPath } from '../assets/AssetLink';
import { FaultPage } from '../driver/FaultPage';
import { sendAs } from '../outbox/outbox';
import { OutboxNotice } from '../outbox/OutboxNotice';
import { SchedulePage } from '../schedule/SchedulePage';
import { KeysPage } from '../sharing/KeysPage';
import { WebhooksPage } from '../sharing/WebhooksPage';
import { Home } from '../start/Home';
import { NewFleet } from '../start/NewFleet';
import { NewSchedule } from '../start/NewSchedule';
import { ScheduleList } from '../start/ScheduleList';
import { Empty, Loaded } from '../ui/states';
import { setDark, useTheme } from '../ui/theme';
import { Crash } from './Crash';
import { SignIn } from './SignIn';

export function App() {
  const { key, refusal } = useSession();
  useTheme();
  return (
    <Router hook={useHashLocation}>
      <Switch>
        <Route path="/fault/:link">{({ link }) => <FaultPage key={link} link={link} />}</Route>
        <Route>{key ? <SignedIn key={key} /> : <SignIn refusal={refusal} />}</Route>
      </Switch>
    </Router>
  );
}

function SignedIn() {
  const [path] = useLocation();
  const caller = useCaller();
  const { isDark } = useTheme();
  const mayPlan = useMay('planner', 'everywhere');
  const mayAdminister = useMay('administrator', 'everywhere');
  const section = ['/webhooks', '/keys'].includes(path) ? path : '/schedules';
  useEffect(() => {
    scrollTo(0, 0);
  }, [path]);
  const callerId = caller.data?.id;
  useEffect(() => {
    if (callerId) sendAs(callerId);
  }, [callerId]);
  const link = (href: string, text: string) => (
    <Link href={href} aria-current={href === section ? 'page' : undefined}>
      {text}
    </Link>
  );
  return (
    <>
      <header className="top">
        <Link href="/" className="brand" aria-label="Replan">
          <img src="/logo.svg" alt="" />
          <span className="wide-only">Replan</span>
        </Link>
        <nav aria-label="Main">
          {link('/schedules', 'Schedules')}
          {mayPlan && link('/webhooks', 'Webhooks')}
          {mayAdminister && link('/keys', 'Keys')}
        </nav>
        {caller.data && (
          <span className="muted wide-only">
            {caller.data.name} · {caller.data.role}
          </span>
        )}
        <button
          className="quiet icon"
          aria-label={isDark ? 'Light theme' : 'Dark theme'}
          title="Switch theme"
          onClick={() => setDark(!isDark)}
        >
          {isDark ? <Sun /> : <Moon />}
        </button>
        <button
          className="quiet icon"
          aria-label="Sign out"
          title="Sign out"
          onClick={() => setKey(null)}
        >
          <LogOut />
        </button>
      </header>
      <main>
        <OutboxNotice caller={callerId} />
        <Crash path={path}>
          <Loaded query={caller}>
            {() => (
              <Switch>
                <Route path="/" component={Home} />
                <Route path="/schedules" component={ScheduleList} />
                {mayPlan && <Route path="/new/fleet" component={NewFleet} />}
                {mayPlan && <Route path="/new" component={NewSchedule} />}
                {mayPlan && <Route path="/webhooks" component={WebhooksPage} />}
                {mayAdminister && <Route path="/keys" component={KeysPage} />}
                <Route<{
                  id: string;
                  tab?: string;
                  asset?: string;
                }> path="/schedules/:id/:tab?/:asset?">
                  {({ id, tab, asset }) => (
                    <SchedulePage
                      key={id}
                      id={encodeURIComponent(id)}
                      tab={tab}
                      asset={assetInPath(asset)}
                    />
                  )}
                </Route>
                <Route>
                  <Empty icon={Compass} title="There is no such page, or your key may not open it">
                    <Link href="/schedules">Go to the schedules</Link>
                  </Empty>
                </Route>
              </Switch>
            )}
          </Loaded>
        </Crash>
      </main>
    </>
  );
}
