import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Message } from '../../core/api/chat.ts';
import { useCommand } from '../node/useCommand.ts';
import { Confirm } from '../ui/Confirm.tsx';

export function DeleteMessage({ message, onClose }: { message: Message; onClose(): void }): ReactNode {
  const { t } = useTranslation('chat');
  const deleting = useCommand('deleteMessage');
  return (
    <Confirm
      title={t('message.deleteTitle')}
      action={t('delete')}
      command={deleting}
      onConfirm={() => deleting.run({ conversation: message.conversation, message: message.id })}
      onClose={onClose}
    >
      {t('message.deleteWarning')}
    </Confirm>
  );
}
