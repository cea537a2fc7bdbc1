/** At most one notification at a time, and none that outlasts its message or an open profile. */
import i18next from 'i18next';
import type { Settings } from '../../core/api/settings.ts';
import type { EventOf } from '../../core/api.ts';
import { previewOf } from '../chat/preview.ts';
import { on } from '../node/client.ts';
import { conversations, isFromStranger } from '../state/conversations.ts';
import { openConversation } from '../state/navigation.ts';
import { isProfileOpen, profile } from '../state/profile.ts';
import { settings } from '../state/settings.ts';
import { hasAttention } from '../ui/attention.ts';

let showing: { notification: Notification; message: string } | undefined;

/** Some browsers have no notifications at all. */
export function notificationPermission(): NotificationPermission {
  return 'Notification' in window ? Notification.permission : 'denied';
}

/** The plain-text form of <bdi>. */
function isolated(text: string): string {
  return `\u2068${text}\u2069`;
}

function wording(
  message: EventOf<'message'>,
  level: Settings['notifications'],
): { title: string; body?: string } {
  const t = i18next.getFixedT(null, 'notifications');
  if (level === 'nothing') return { title: t('newMessage') };
  const body = level === 'nameAndText' ? previewOf(message) : t('newMessage');
  const chat = conversations.get()?.get(message.conversation);
  // A stranger's name is their own choice, and there is no room here to say so.
  if (!chat || isFromStranger(chat)) return { title: t('newRequest'), body };
  const name = isolated(chat.name);
  return { title: chat.tag ? t('tagged', { name, tag: chat.tag }) : name, body };
}

function close(): void {
  showing?.notification.close();
  showing = undefined;
}

function announce(message: EventOf<'message'>): void {
  const level = settings.get()?.notifications ?? 'off';
  if (level === 'off' || !isProfileOpen() || hasAttention() || notificationPermission() !== 'granted') return;
  const { title, body } = wording(message, level);
  // With one tag, each replaces the last without a sound: a busy group does not ring a hundred times.
  const notification = new Notification(title, { body, tag: 'fosam' });
  const { conversation } = message;
  notification.onclick = () => {
    focus();
    void window.raiseFosam?.();
    openConversation(conversation);
  };
  showing = { notification, message: message.messageId };
}

export function setupNotifications(): void {
  on('message', announce);
  on('messagesRemoved', ({ ids }) => showing && ids.includes(showing.message) && close());
  profile.subscribe(() => isProfileOpen() || close());
  settings.subscribe(close);
  addEventListener('focus', close);
  addEventListener('pagehide', close);
}
