import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { chosenScreen, goTo } from '../state/navigation.ts';
import { useStore } from '../state/store.ts';
import { Boundary } from './Boundary.tsx';
import { SCREENS, type Screen, type WorkingPhase } from './screens.ts';

/** The navigation rail, and beside it the screen that it points at. */
export function Workspace({ phase, inDemo }: { phase: WorkingPhase; inDemo: boolean }): ReactNode {
  const { t } = useTranslation('app');
  const chosen = useStore(chosenScreen);
  const screens = SCREENS.filter(
    ({ phases, onlyInDemo }) => phases.includes(phase) && (inDemo || !onlyInDemo),
  );
  const current = screens.find(({ id }) => id === chosen) ?? screens[0];
  return (
    <div className="workspace">
      <nav className="rail" aria-label={t('screens')}>
        {screens.map((screen) => (
          <RailButton key={screen.id} screen={screen} current={screen === current} />
        ))}
      </nav>
      <main>
        <Boundary key={current?.id}>{current && <current.View />}</Boundary>
      </main>
    </div>
  );
}

function RailButton({ screen, current }: { screen: Screen; current: boolean }): ReactNode {
  const { id, icon: Icon, Badge } = screen;
  const { t } = useTranslation(id);
  return (
    <button type="button" aria-current={current && 'page'} onClick={() => goTo(id)}>
      <Icon aria-hidden />
      {t('rail')}
      {Badge && <Badge />}
    </button>
  );
}
