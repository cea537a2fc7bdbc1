import './card.css';
import { Camera, Download, Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { goTo } from '../state/navigation.ts';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Disclosure } from '../ui/Disclosure.tsx';
import { Field } from '../ui/Field.tsx';
import { Fingerprint } from '../ui/Fingerprint.tsx';
import { KeyPattern } from '../ui/KeyPattern.tsx';
import { Name } from '../ui/Name.tsx';
import { Poster } from './Poster.tsx';
import { QrCode } from './QrCode.tsx';
import { savePng, saveSvg } from './save.ts';

export function CardScreen(): ReactNode {
  const { t } = useTranslation('card');
  const me = useStore(profile);
  if (me?.phase !== 'open') return null;
  return (
    <div className="card-screen">
      <div className="card-details stack">
        <h1>{t('title')}</h1>
        <p className="card-name">
          <KeyPattern id={me.fingerprint} />
          <Name name={me.name} />
        </p>
        <p>{t('show')}</p>
        <Button look="primary" icon={Camera} onClick={() => goTo('contacts')}>
          {t('addTheirs')}
        </Button>
        <p className="hint">{t('lead')}</p>
        <Disclosure summary={t('otherWays')}>
          <OtherWays card={me.card} />
          <Fingerprint value={me.fingerprint} />
          <p className="hint">{t('fingerprintHint')}</p>
        </Disclosure>
      </div>
      <div className="card-code">
        <QrCode text={me.card} label={t('qr')} />
      </div>
      <Poster name={me.name} fingerprint={me.fingerprint} card={me.card} />
    </div>
  );
}

function OtherWays({ card }: { card: string }): ReactNode {
  const { t } = useTranslation('card');
  return (
    <>
      <div className="card-actions">
        <Button icon={Printer} onClick={() => print()}>
          {t('print')}
        </Button>
        <Button icon={Download} onClick={() => savePng(card)}>
          {t('savePng')}
        </Button>
        <Button icon={Download} onClick={() => saveSvg(card)}>
          {t('saveSvg')}
        </Button>
      </div>
      <Field label={t('text')}>
        {(control) => (
          <textarea
            {...control}
            readOnly
            dir="ltr"
            rows={1}
            value={card}
            onFocus={(event) => event.target.select()}
          />
        )}
      </Field>
      <CopyButton text={card} label={t('copy')} />
    </>
  );
}
