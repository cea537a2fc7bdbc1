import type { ReactNode } from 'react';
import type { Result } from '../../core/api.ts';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';
import { DialogActions } from './DialogActions.tsx';
import { ErrorText } from './ErrorText.tsx';

interface Props {
  title: string;
  action: string;
  /** The command that does it; the dialog closes when that succeeds. */
  command: { busy: boolean; error: string | null };
  onConfirm(): Promise<Result>;
  onClose(): void;
  children: ReactNode;
}

/** Asks before something that cannot be undone. Cancel comes first, so a stray Enter is harmless. */
export function Confirm({ title, action, command, onConfirm, onClose, children }: Props): ReactNode {
  async function confirm(): Promise<void> {
    if (!command.busy && (await onConfirm()).ok) onClose();
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <p>{children}</p>
      <ErrorText error={command.error} />
      <DialogActions onClose={onClose}>
        <Button look="danger" onClick={confirm}>
          {action}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
