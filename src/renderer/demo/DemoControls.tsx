import { Merge, Minus, Plus, Shuffle, Split, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { LIES, type Lie, type Member } from '../../core/api/demo.ts';
import type { CommandName, Input } from '../../core/api.ts';
import { call } from '../node/client.ts';
import { notify } from '../state/notices.ts';
import { Button } from '../ui/Button.tsx';

async function direct<Name extends CommandName>(command: Name, input: Input<Name>): Promise<void> {
  const result = await call(command, input);
  if (!result.ok) notify(result.error);
}

export function DemoControls({ members }: { members: Member[] }): ReactNode {
  const { t } = useTranslation('demo');
  const liars = members.filter(({ role }) => role === 'liar').length;
  const nodes = members.length - liars;
  const meshCommand = members.some(({ cutOff }) => cutOff) ? 'rejoinMesh' : 'splitMesh';
  return (
    <div className="demo-controls">
      <div className="row">
        <Button
          look="primary"
          icon={Shuffle}
          disabled={nodes === 0}
          onClick={() => direct('scatterClocks', {})}
        >
          {t('scatter')}
        </Button>
        <Button
          icon={meshCommand === 'splitMesh' ? Split : Merge}
          disabled={members.length < 2 && meshCommand === 'splitMesh'}
          onClick={() => direct(meshCommand, {})}
        >
          {t(meshCommand)}
        </Button>
      </div>
      <fieldset className="row">
        <legend>{t('nodes', { value: nodes })}</legend>
        <Button
          icon={Minus}
          {...named(t('removeNode'))}
          disabled={nodes === 0}
          onClick={() => direct('removeNodes', {})}
        />
        <Button icon={Plus} {...named(t('addNode'))} onClick={() => direct('addNodes', {})} />
        <Button onClick={() => direct('addNodes', { count: 10 })}>{t('addTen')}</Button>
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
      <Button icon={Plus} {...named(t('addLiar'))} onClick={() => direct('addLiar', { lie })} />
      <Button
        icon={Trash2}
        {...named(t('removeLiars'))}
        disabled={liars === 0}
        onClick={() => direct('removeLiars', {})}
      />
    </fieldset>
  );
}

/** For a button that shows only an icon. */
function named(name: string): { title: string; 'aria-label': string } {
  return { title: name, 'aria-label': name };
}
