/** Everything that the tray and its dialogs say. */
export const WORDS = {
  open: 'Open FoSAM',
  lock: 'Lock',
  wipe: 'Wipe everything…',
  quit: 'Quit',
  locked: 'Locked',
  links: (count: number): string => (count === 0 ? 'Nobody in reach' : `Links: ${count}`),
  relaying: (count: number): string =>
    count === 0 ? 'Relay: waiting for neighbours' : `Relaying, links: ${count}`,
  wipeQuestion: 'Wipe everything?',
  wipeDetail:
    'Your keys, contacts, messages and settings on this computer are destroyed. This cannot be undone.',
  wipeConfirm: 'Wipe',
  cancel: 'Cancel',
  lockFailed: 'FoSAM could not lock',
  wipeFailed: 'FoSAM could not wipe everything',
  loginFailed: 'FoSAM could not change whether it starts at login',
  lowBattery: (percent: number): string => `Battery at ${percent}%`,
  lowBatteryAdvice: 'Plug this computer in, or the relay will stop.',
};
