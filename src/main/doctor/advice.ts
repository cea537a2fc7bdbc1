/** What each problem means and what to do about it, for a terminal. The window has words of its own. */
import type { Finding, System } from '../../core/api/radio.ts';
import { abilitiesText, failureText } from './adapter-notes.ts';

type Remedy = string | Record<System, string>;

const SET_CLOCK: Remedy = {
  linux:
    'Set it from a watch or a phone: sudo timedatectl set-ntp false; sudo timedatectl set-time "YYYY-MM-DD HH:MM".',
  macos: 'Set it from a watch or a phone in System Settings > General > Date & Time.',
  windows: 'Set it from a watch or a phone in Settings > Time & language > Date & time.',
};

const ADVICE: Record<NonNullable<Finding['problem']>, [text: string, remedy: Remedy]> = {
  turnedOff: ['Bluetooth is turned off in FoSAM.', 'Leave out --no-ble, or turn it on under Connections.'],
  noAdapter: [
    'No Bluetooth adapter was found.',
    {
      linux: 'Plug in a USB adapter; if there is one, look for missing firmware in "sudo dmesg".',
      macos: 'Look under Bluetooth in System Information, and restart the Mac if nothing is listed.',
      windows: 'Plug in a USB adapter, or enable the built-in one in Device Manager.',
    },
  ],
  switchedOff: [
    'Bluetooth is switched off.',
    {
      linux: 'Run "rfkill unblock bluetooth", and check the flight-mode key.',
      macos: 'Switch it on in System Settings > Bluetooth.',
      windows: 'Switch it on in Settings > Bluetooth & devices, and leave flight mode.',
    },
  ],
  noPermission: [
    'FoSAM has no permission to use Bluetooth.',
    {
      linux: 'Run "fosam doctor --grant" once; it asks for an administrator\'s password.',
      macos: 'Allow FoSAM, or this terminal, in System Settings > Privacy & Security > Bluetooth.',
      windows: 'Allow it in Settings > Privacy & security > Radios.',
    },
  ],
  inUse: [
    'The system is using the Bluetooth adapter.',
    'Add --take-adapter to borrow it (Bluetooth mice and headphones stop meanwhile), or choose another with --ble-adapter.',
  ],
  busy: [
    'Another program holds the Bluetooth adapter.',
    'Close it (it may be a second FoSAM), or choose another adapter with --ble-adapter.',
  ],
  unsupported: [
    'The Bluetooth adapter is too old for a mesh.',
    'Use one with Bluetooth Low Energy, version 4.1 or later.',
  ],
  noLibrary: [
    'The Bluetooth libraries could not be loaded.',
    'Leave out --ble-stack, or install FoSAM again with its optional packages.',
  ],
  failed: [
    'The Bluetooth radio stopped answering.',
    'FoSAM keeps restarting it. If that does not help, unplug the adapter or restart the computer.',
  ],
  notAdvertising: [
    'Others cannot find this computer: its Bluetooth adapter does not advertise.',
    'It can still dial those that do, but two like it never meet. Update its driver, or use another adapter.',
  ],
  clockImpossible: ["This computer's clock shows an impossible date.", SET_CLOCK],
  clockWentBack: ["This computer's clock is earlier than when FoSAM last ran.", SET_CLOCK],
  clockDisagrees: ["This computer's clock is over 10 minutes from most neighbours'.", SET_CLOCK],
};

const ALL_WELL = { bluetooth: 'Bluetooth is ready.', clock: 'The clock is plausible.' };

type Facts = Pick<Finding, 'check' | 'adapter' | 'problem'> &
  Partial<Pick<Finding, 'abilities' | 'failures'>>;

export function finding({ abilities = null, failures = [], ...facts }: Facts, system: System): Finding {
  const notes = [
    ...(abilities ? [`The adapter: ${abilitiesText(abilities)}.`] : []),
    ...failures.map(failureText),
  ];
  const found = { ...facts, abilities, failures, notes };
  if (!found.problem) return { ...found, text: ALL_WELL[found.check], remedy: null };
  const [text, remedy] = ADVICE[found.problem];
  return { ...found, text, remedy: typeof remedy === 'string' ? remedy : remedy[system] };
}
