import './options.css';
import { SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conversation } from '../../core/api/chat.ts';
import { act } from '../node/act.ts';
import { RetentionPicker } from '../safety/RetentionPicker.tsx';
import { isGroup } from '../state/conversations.ts';
import { Button } from '../ui/Button.tsx';
import { Disclosure } from '../ui/Disclosure.tsx';
import { Toggle } from '../ui/Toggle.tsx';
import { editDraft, useDraft } from './drafts.ts';
import { LifetimeChoice } from './LifetimeChoice.tsx';

/** The one menu of a chat. The browser closes it on Escape, and on a click elsewhere. */
export function ChatOptions({ conversation }: { conversation: Conversation }): ReactNode {
  const { t } = useTranslation('chat');
  const menuId = useId();
  const { id, muted, canWrite } = conversation;
  return (
    <div className="chat-options">
      <Button look="quiet" icon={SlidersHorizontal} popoverTarget={menuId}>
        {t('options.title')}
      </Button>
      <section id={menuId} popover="auto" aria-label={t('options.title')}>
        <div className="stack">
          <RetentionPicker conversation={conversation} />
          <Toggle
            label={t('options.mute')}
            checked={muted}
            onChange={(checked) => act('setMuted', { conversation: id, muted: checked })}
          />
          {canWrite && (
            <Disclosure summary={t('options.more')}>
              <LifetimeChoice />
              {!isGroup(conversation) && <AnonymousToggle to={id} />}
            </Disclosure>
          )}
        </div>
      </section>
    </div>
  );
}

function AnonymousToggle({ to }: { to: string }): ReactNode {
  const { t } = useTranslation('chat');
  return (
    <Toggle
      label={t('composer.anonymous')}
      hint={t('composer.anonymousMeaning')}
      checked={useDraft(to).anonymous}
      onChange={(anonymous) => editDraft(to, { anonymous })}
    />
  );
}
