import { Component, type ReactNode } from 'react';
import { Notice } from '../ui/states';

interface Props {
  path: string;
  children: ReactNode;
}

/** Keeps a fault in one page from blanking the console. Going to another page clears it. */
export class Crash extends Component<Props, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  override componentDidUpdate(before: Props) {
    if (before.path !== this.props.path && this.state.error) this.setState({ error: undefined });
  }

  override render() {
    const { error } = this.state;
    if (!error) return this.props.children;
    const reload = <button onClick={() => location.reload()}>Reload</button>;
    return (
      <Notice
        tone="bad"
        title="This page could not be shown"
        lines={[error.message]}
        actions={reload}
      />
    );
  }
}
