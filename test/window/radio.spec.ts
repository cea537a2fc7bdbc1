import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { type Adapter, DEFAULT_PREFERENCES, type Radio } from '../../src/core/api/radio.ts';
import { scratchFolder, startNode } from '../support/process.ts';
import { expect, test } from './support/fixtures.ts';
import { ALONE } from './support/stand-in.ts';

const IDLE: Adapter = {
  name: 'hci0',
  state: 'unavailable',
  problem: null,
  address: null,
  power: null,
  abilities: null,
  advertising: null,
  links: 0,
  failures: [],
  pid: null,
  restarts: 0,
};

test('without an adapter the window says so, gives the remedy, and remembers the switch', async ({
  nodes: _,
  open,
}) => {
  const node = await startNode(['relay', '--ui', '0', '--hci-socket', join(scratchFolder(), 'absent')]);
  const window = await open({ url: node.ui });
  const { page } = window;
  await window.goTo('Connections');
  const bluetooth = page.getByRole('region', { name: 'Bluetooth' });
  await expect(bluetooth).toContainText('No Bluetooth adapter found');
  await expect(window.statusBar.getByRole('button', { name: 'No Bluetooth adapter found' })).toBeVisible();
  await expect(page.getByRole('switch', { name: 'Find others on this network' })).not.toBeChecked();

  const doctor = page.getByRole('region', { name: 'Nobody showing up?' });
  await window.button('Check this computer').click();
  await expect(doctor.getByRole('listitem')).toHaveText([
    /No Bluetooth adapter found.+/,
    'The clock is plausible',
  ]);

  await page.getByText('Adapters and neighbours').click();
  await page.getByLabel('Neighbours for each adapter').selectOption('3');
  await page.getByRole('switch', { name: 'Find neighbours by Bluetooth' }).click();
  await expect(bluetooth).not.toContainText('No Bluetooth adapter found');
  expect(await node.call('settings')).toMatchObject({ ble: false, bleLinks: 3, lan: false });
});

test('an adapter is borrowed only on request, and more can be chosen', async ({ standIn, open }) => {
  const asked: unknown[] = [];
  const radio: Radio = {
    system: 'linux',
    choices: DEFAULT_PREFERENCES,
    bluetooth: {
      state: 'unavailable',
      problem: 'inUse',
      adapters: [{ ...IDLE, problem: 'inUse' }],
      present: ['hci0', 'hci1'],
    },
    lan: { state: 'off', found: 0 },
  };
  standIn.handlers.status = () => ({ ...ALONE, radio });
  standIn.handlers.configureRadio = (changes) => asked.push(changes) && radio;
  standIn.handlers.takeAdapter = () => {
    const working: Adapter = { ...IDLE, state: 'on', links: 2, power: { dBm: 4, control: 'fixed' } };
    radio.bluetooth = { ...radio.bluetooth, state: 'on', problem: null, adapters: [working] };
    standIn.emit({ event: 'radio', radio });
    return radio;
  };
  const window = await open(standIn);
  const { page } = window;
  await window.goTo('Connections');
  const bluetooth = page.getByRole('region', { name: 'Bluetooth' });
  await expect(bluetooth).toContainText('Bluetooth mice, keyboards and headphones stop');
  await window.button('Borrow the adapter').click();
  await expect(bluetooth).toContainText('On: 2 of 6 neighbours');
  await expect(bluetooth).toContainText('Transmit power cannot be raised here. It is 4 dBm.');

  await page.getByText('Adapters and neighbours').click();
  await page.getByLabel('hci1').click();
  await page.getByRole('switch', { name: 'Find others on this network' }).click();
  await expect.poll(() => asked).toEqual([{ bleAdapters: ['hci0', 'hci1'] }, { lan: true }]);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
});

test('an adapter says what it can do, that it cannot be found, and why it has no neighbours', async ({
  standIn,
  open,
}) => {
  const adapter: Adapter = {
    ...IDLE,
    state: 'on',
    advertising: 'refused',
    abilities: {
      version: '5.2',
      roles: ['central', 'peripheral'],
      phys: ['1M', '2M', 'coded'],
      dataLength: 251,
      takesTurns: true,
      longRange: false,
    },
    failures: [{ cause: 'lost', count: 3 }],
  };
  const bluetooth = { state: 'on', problem: null, adapters: [adapter], present: [] };
  const radio = { system: 'linux', choices: DEFAULT_PREFERENCES, bluetooth, lan: { state: 'off', found: 0 } };
  standIn.handlers.status = () => ({ ...ALONE, radio });
  const window = await open(standIn);
  await window.goTo('Connections');
  const panel = window.page.getByRole('region', { name: 'Bluetooth' });
  await expect(panel).toContainText('Others cannot find this computer');
  await expect(panel.getByText('Radio contact was lost')).toBeVisible();
  await panel.getByText('What this adapter can do').click();
  await expect(panel.getByRole('definition')).toHaveText([
    '3×',
    '5.2',
    'find others and be found',
    '1M · 2M · Coded',
    '251',
  ]);
  await expect(panel.getByText('so it takes turns')).toBeVisible();
  expect((await new AxeBuilder({ page: window.page }).analyze()).violations).toEqual([]);
});
