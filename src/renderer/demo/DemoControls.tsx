import { Merge, Minus, Plus, Shuffle, Split, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { LIES, type Lie, type Member } from '../../core/api/demo.ts';
import { act } from '../node/act.ts';
import { Button } from '../ui/Button.tsx';
import { IconButton } from '../ui/IconButton.tsx';

export function DemoControls({ members }: { members: Member[] }): ReactNode {
  const { t } = useTranslation('demo');
  const liars = members.filter(({ role }) => role === 'liar').length;
  const nodes = members.length - liars;
  const meshCommand = members.some(({ cutOff }) => cutOff) ? 'rejoinMesh' : 'splitMesh';
  return (
    <div className="demo-controls">
      <div className="row">
        <Button look="primary" icon={Shuffle} disabled={nodes === 0} onClick={() => act('scatterClocks', {})}>
          {t('scatter')}
        </Button>
        <Button
          icon={meshCommand === 'splitMesh' ? Split : Merge}
          disabled={members.length < 2 && meshCommand === 'splitMesh'}
          onClick={() => act(meshCommand, {})}
        >
          {t(meshCommand)}
        </Button>
      </div>
      <fieldset className="row">
        <legend>{t('nodes', { value: nodes })}</legend>
        <IconButton
          look="plain"
          icon={Minus}
          label={t('removeNode')}
          disabled={nodes === 0}
          onClick={() => act('removeNodes', {})}
        />
        <IconButton look="plain" icon={Plus} label={t('addNode')} onClick={() => act('addNodes', {})} />
        <Button onClick={() => act('addNodes', { count: 10 })}>{t('addTen')}</Button>
      </fieldset>
      <LiarControls liars={liars} />
    </div>
  );
}

function LiarControls({ liars }: { liars: number }): ReactNode {
  const { t } = useTranslation('demo');
  const [lie, setLie] = useState<Lie>('steady');
  return (
    <fieldset className="row">
      <legend>{t('liars', { value: liars })}</legend>
      <select aria-label={t('lie')} value={lie} onChange={(event) => setLie(event.target.value as Lie)}>
        {LIES.map((each) => (
          <option key={each} value={each}>
            {t(`lies.${each}`)}
          </option>
        ))}
      </select>
      <IconButton look="plain" icon={Plus} label={t('addLiar')} onClick={() => act('addLiar', { lie })} />
      <IconButton
        look="plain"
        icon={Trash2}
        label={t('removeLiars')}
        disabled={liars === 0}
        onClick={() => act('removeLiars', {})}
      />
    </fieldset>
  );
}
