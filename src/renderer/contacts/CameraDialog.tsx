import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { scan, type Trouble, troubleOf } from '../scan/camera.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { DialogActions } from '../ui/DialogActions.tsx';
import { ErrorText } from '../ui/ErrorText.tsx';
import { consider } from './offer.ts';

/** The camera is on for as long as this is rendered, and no longer. */
export function CameraDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation('contacts');
  const video = useRef<HTMLVideoElement>(null);
  const [advice, setAdvice] = useState<'aim' | 'otherCode'>('aim');
  const [trouble, setTrouble] = useState<Trouble | null>(null);
  const onCode = useEffectEvent((text: string): void => {
    onClose();
    void consider(text);
  });

  useEffect(() => {
    if (!video.current) return;
    const leaving = new AbortController();
    scan(video.current, leaving.signal, () => setAdvice('otherCode')).then(
      (text) => text !== null && onCode(text),
      (error: unknown) => leaving.signal.aborted || setTrouble(troubleOf(error)),
    );
    return () => leaving.abort();
  }, []);

  return (
    <Dialog title={t('scan')} onClose={onClose}>
      {trouble ? (
        <ErrorText error={t(`camera.${trouble}`)} />
      ) : (
        <>
          <video ref={video} className="viewfinder" muted playsInline />
          <p role="status">{t(`camera.${advice}`)}</p>
        </>
      )}
      <DialogActions onClose={onClose} />
    </Dialog>
  );
}
