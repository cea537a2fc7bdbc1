/** At most one notification at a time, and none that outlasts its message or stays up when a lock falls. */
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

let showing: { notification: Notification; message: string | undefined } | undefined;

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

function wantedLevel(): Settings['notifications'] {
  const level = settings.get()?.notifications ?? 'off';
  return hasAttention() || notificationPermission() !== 'granted' ? 'off' : level;
}

/** With one tag, each replaces the last without a sound: a busy group does not ring a hundred times. */
function show(title: string, body?: string, about?: EventOf<'message'>): void {
  const notification = new Notification(title, { body, tag: 'fosam' });
  const conversation = about?.conversation;
  notification.onclick = () => {
    focus();
    void window.raiseFosam?.();
    if (conversation) openConversation(conversation);
  };
  showing = { notification, message: about?.messageId };
}

function announce(message: EventOf<'message'>): void {
  const level = wantedLevel();
  if (level === 'off' || !isProfileOpen() || conversations.get()?.get(message.conversation)?.muted) return;
  const { title, body } = wording(message, level);
  show(title, body, message);
}

/** Under the screen lock the window is told that something came, and no more. */
function announceWaiting(): void {
  if (wantedLevel() !== 'off') show(i18next.t('notifications:newMessage'));
}

export function setupNotifications(): void {
  on('message', announce);
  on('messageWaiting', announceWaiting);
  on('messagesRemoved', ({ ids }) => showing?.message && ids.includes(showing.message) && close());
  profile.subscribe(() => isProfileOpen() || close());
  settings.subscribe(close);
  addEventListener('focus', close);
  addEventListener('pagehide', close);
}
