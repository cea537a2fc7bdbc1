import i18next from 'i18next';
import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Empty } from '../ui/Empty.tsx';

/** Without this, React answers a fault in one screen by blanking the whole window, Lock and Wipe included. */
export class Boundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    if (!this.state.failed) return this.props.children;
    return (
      <Empty icon={TriangleAlert} title={i18next.t('app:broken.title')}>
        {i18next.t('app:broken.text')}
      </Empty>
    );
  }
}
