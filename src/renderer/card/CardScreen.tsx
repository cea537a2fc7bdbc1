import './card.css';
import { Download, Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../ui/Button.tsx';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Field } from '../ui/Field.tsx';
import { Fingerprint } from '../ui/Fingerprint.tsx';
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
        <p className="muted">{t('lead')}</p>
        <div className="panel card-owner">
          <h2>
            <Name name={me.name} />
          </h2>
          <Fingerprint value={me.fingerprint} />
          <p className="hint">{t('fingerprintHint')}</p>
        </div>
        <div className="card-actions">
          <Button look="primary" icon={Printer} onClick={() => print()}>
            {t('print')}
          </Button>
          <Button icon={Download} onClick={() => savePng(me.card)}>
            {t('savePng')}
          </Button>
          <Button icon={Download} onClick={() => saveSvg(me.card)}>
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
              value={me.card}
              onFocus={(event) => event.target.select()}
            />
          )}
        </Field>
        <CopyButton text={me.card} label={t('copy')} />
      </div>
      <div className="card-code">
        <QrCode text={me.card} label={t('qr')} />
      </div>
      <Poster name={me.name} fingerprint={me.fingerprint} card={me.card} />
    </div>
  );
}
