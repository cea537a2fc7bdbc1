/** A relay is left alone for hours: it outlives its window, holds off sleep, and calls for a charger. */
import { app, type BrowserWindow, Notification, powerSaveBlocker } from 'electron';
import type { FollowOutline } from './outline.ts';
import { bringBack } from './window.ts';
import { wordsIn } from './words.ts';

/** The warning is repeated each time the battery has lost this much more. */
const WARN_EVERY_PERCENT = 5;

export function setupRelayMode(window: BrowserWindow, follow: FollowOutline): void {
  closeToTray(window, follow);
  keepAwake(window, follow);
  warnOfBattery(window, follow);
}

function closeToTray(window: BrowserWindow, follow: FollowOutline): void {
  let isRelay = false;
  let quitting = false;
  follow(({ phase }) => {
    isRelay = phase === 'relay';
  });
  app.on('before-quit', () => {
    quitting = true;
  });
  window.on('close', (event) => {
    if (!isRelay || quitting) return;
    event.preventDefault();
    window.hide();
  });
}

/** A window that is shown is there to be read, so the screen stays on too. In the tray it may go dark. */
function keepAwake(window: BrowserWindow, follow: FollowOutline): void {
  let wanted = false;
  let blocker: number | undefined;

  function renew(): void {
    const previous = blocker;
    const shown = !window.isDestroyed() && window.isVisible();
    blocker = wanted
      ? powerSaveBlocker.start(shown ? 'prevent-display-sleep' : 'prevent-app-suspension')
      : undefined;
    if (previous !== undefined) powerSaveBlocker.stop(previous);
  }

  window.on('show', renew).on('hide', renew);
  follow((outline) => {
    const before = wanted;
    wanted = outline.phase === 'relay' && outline.keepAwake;
    if (wanted !== before) renew();
  });
}

function warnOfBattery(window: BrowserWindow, follow: FollowOutline): void {
  /** Held, because one that has been collected reports no click. */
  let shown: Notification | undefined;
  let warnedAt = Number.POSITIVE_INFINITY;
  follow(({ lowBattery, language }) => {
    if (lowBattery === null) warnedAt = Number.POSITIVE_INFINITY;
    else if (lowBattery <= warnedAt - WARN_EVERY_PERCENT) {
      warnedAt = lowBattery;
      const say = wordsIn(language);
      shown = new Notification({
        title: say('lowBattery', lowBattery),
        body: say('lowBatteryAdvice'),
        urgency: 'critical',
      });
      shown.on('click', () => bringBack(window)).show();
    }
  });
}
