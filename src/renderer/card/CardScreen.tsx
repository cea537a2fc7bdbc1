import './card.css';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { profile } from '../state/profile.ts';
import { useStore } from '../state/store.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Field } from '../ui/Field.tsx';
import { Fingerprint } from '../ui/Fingerprint.tsx';
import { Name } from '../ui/Name.tsx';
import { QrCode } from './QrCode.tsx';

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
        <Field label={t('text')}>
          {(control) => (
            <textarea
              {...control}
              readOnly
              dir="ltr"
              rows={3}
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
    </div>
  );
}
