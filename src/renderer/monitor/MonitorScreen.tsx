import './monitor.css';
import { Activity, Clock, FlaskConical, KeyRound, type LucideIcon, Unplug, Waypoints } from 'lucide-react';
import { type ComponentType, type KeyboardEvent, memo, type ReactNode, useDeferredValue, useId } from 'react';
import { useTranslation } from 'react-i18next';
import type { Snapshot } from '../../core/api/monitor.ts';
import { SimulatorScreen } from '../simulator/SimulatorScreen.tsx';
import { createStore, useStore } from '../state/store.ts';
import { Empty } from '../ui/Empty.tsx';
import { useFormat } from '../ui/format.ts';
import { ClockView } from './clock/ClockView.tsx';
import { KeysView } from './keys/KeysView.tsx';
import { NeighboursView } from './neighbours/NeighboursView.tsx';
import { monitor } from './state.ts';
import { TrafficView } from './traffic/TrafficView.tsx';

const ORDER = ['clock', 'keys', 'traffic', 'neighbours', 'simulator'] as const;
type ViewId = (typeof ORDER)[number];

const VIEWS: Record<ViewId, { icon: LucideIcon; View: ComponentType<{ snapshot: Snapshot }> }> = {
  clock: { icon: Clock, View: ClockView },
  keys: { icon: KeyRound, View: KeysView },
  traffic: { icon: Activity, View: TrafficView },
  neighbours: { icon: Waypoints, View: NeighboursView },
  // It shows nothing of this node, so a new snapshot is no reason to draw it again.
  simulator: { icon: FlaskConical, View: memo(SimulatorScreen, () => true) },
};

const chosenView = createStore<ViewId>('clock');

export function MonitorScreen(): ReactNode {
  const { t } = useTranslation('monitor');
  // Deferred, so that React draws a hundred neighbours in slices and not in one long frame.
  const snapshot = useDeferredValue(useStore(monitor), null);
  const chosen = useStore(chosenView);
  const shown = useDeferredValue(chosen);
  const { View } = VIEWS[shown];
  const panelId = useId();
  return (
    <div className="monitor">
      <h1 className="visually-hidden">{t('title')}</h1>
      {snapshot && (
        <>
          <Tabs snapshot={snapshot} chosen={chosen} panelId={panelId} />
          <div
            key={shown}
            id={panelId}
            className={shown === 'simulator' ? 'monitor-page' : 'board'}
            role="tabpanel"
            aria-label={t(`views.${shown}`)}
            // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
            tabIndex={0}
          >
            <View snapshot={snapshot} />
          </div>
        </>
      )}
      {!monitor.get() && (
        <Empty icon={Unplug} title={t('waiting.title')}>
          {t('waiting.text')}
        </Empty>
      )}
    </div>
  );
}

/** Each tab carries its view's main figure, so that all can be read from any one. */
function Tabs({
  snapshot,
  chosen,
  panelId,
}: {
  snapshot: Snapshot;
  chosen: ViewId;
  panelId: string;
}): ReactNode {
  const { t } = useTranslation('monitor');
  const format = useFormat();
  const { packetsIn, packetsOut } = snapshot.traffic.rates;
  const headlines: Record<ViewId, string> = {
    clock: t(`clock.state.${snapshot.clock.sync}`),
    keys: t('keys.nextIn', { duration: format.duration(snapshot.rolloverInMs) }),
    traffic: t('traffic.headline', { value: format.brief(packetsIn + packetsOut) }),
    neighbours: t('neighbours.headline', { count: snapshot.neighbours.length }),
    simulator: t('simulatorHeadline'),
  };
  return (
    <div className="monitor-tabs" role="tablist" aria-label={t('title')} onKeyDown={followArrows}>
      {ORDER.map((id) => {
        const { icon: Icon } = VIEWS[id];
        return (
          <button
            key={id}
            type="button"
            role="tab"
            aria-selected={id === chosen}
            aria-controls={panelId}
            tabIndex={id === chosen ? 0 : -1}
            onFocus={() => chosenView.set(id)}
            onClick={() => chosenView.set(id)}
          >
            <span>
              <Icon aria-hidden />
              {t(`views.${id}`)}
            </span>
            <strong>{headlines[id]}</strong>
          </button>
        );
      })}
    </div>
  );
}

function followArrows({ key, currentTarget }: KeyboardEvent<HTMLElement>): void {
  if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
  const forward = (key === 'ArrowRight') !== (document.dir === 'rtl');
  const next = (ORDER.indexOf(chosenView.get()) + (forward ? 1 : -1)) % ORDER.length;
  [...currentTarget.querySelectorAll('button')].at(next)?.focus();
}
