import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { useTranslation } from 'react-i18next';
import { Fingerprint } from '../ui/Fingerprint.tsx';
import { QrCode } from './QrCode.tsx';

interface Props {
  name: string;
  fingerprint: string;
  card: string;
}

/** Unseen on the screen. On paper it takes the place of the whole window. */
export function Poster({ name, fingerprint, card }: Props): ReactNode {
  const { t } = useTranslation('card');
  return createPortal(
    <div className="poster">
      <strong dir="auto">{name}</strong>
      <p className="poster-title">{t('poster.title')}</p>
      <QrCode text={card} label={t('qr')} />
      <p>{t('poster.instructions')}</p>
      <Fingerprint value={fingerprint} />
    </div>,
    document.body,
  );
}
