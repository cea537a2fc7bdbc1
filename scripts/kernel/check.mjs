/** The Linux user-channel path, as an ordinary user meets it. run.sh starts this as root inside QEMU. */
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { release } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../lib/run.mjs';

const debian = process.argv[2] ?? '';
assert(debian && process.ppid === 1, 'This reconfigures Bluetooth: run it through run.sh only.');
const CLI = join(ROOT, 'out/main/cli.js');
const NOBODY = { uid: 65534, gid: 65534, env: { ...process.env, HOME: '/tmp' } };
const ADAPTERS = ['hci0', 'hci1', 'hci2'];
const BUS = `<busconfig><listen>unix:path=/run/dbus/system_bus_socket</listen><policy context="default">
  <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`;

/** @param {string} claim @param {() => unknown} holds */
async function eventually(claim, holds) {
  for (const deadline = Date.now() + 400_000; !(await holds()); await sleep(1000))
    assert(Date.now() < deadline, claim);
  console.log(`ok  ${claim}`);
}

/** Whether bluetoothd has the adapter, switched on. @param {string} adapter */
function isUp(adapter) {
  const question = `--system --print-reply --dest=org.bluez /org/bluez/${adapter}
    org.freedesktop.DBus.Properties.Get string:org.bluez.Adapter1 string:Powered`;
  return spawnSync(join(debian, 'usr/bin/dbus-send'), question.split(/\s+/)).stdout.includes('boolean true');
}

/** @param {string} problem @param {string} adapter */
function doctorSays(problem, adapter) {
  const args = [CLI, 'doctor', '--json', '--ble-adapter', adapter];
  assert.equal(
    JSON.parse(String(spawnSync(process.execPath, args, NOBODY).stdout)).findings[0].problem,
    problem,
  );
  console.log(`ok  doctor: ${problem}`);
}

/** @param {string} role @param {string} adapter @param {string[]} flags */
async function start(role, adapter, ...flags) {
  const args = [CLI, role, '--json', '--profile', `/tmp/${adapter}`, '--ble-adapter', adapter, ...flags];
  const child = spawn(process.execPath, args, { ...NOBODY, stdio: ['pipe', 'pipe', 'inherit'] });
  /** @type {ReturnType<typeof JSON.parse>[]} */
  const lines = [];
  createInterface(child.stdout).on('line', (line) => {
    lines.push(JSON.parse(line));
    for (const { state, problem, links, restarts } of lines.at(-1).radio?.bluetooth.adapters ?? [])
      console.log(`    ${adapter}: ${problem ?? state}, ${links} links, ${restarts} restarts`);
  });
  await eventually(`${role} starts on ${adapter}`, () => lines.length > 0);
  /** @param {string} command @param {object} [input] */
  async function call(command, input) {
    const id = Math.random();
    child.stdin.write(`${JSON.stringify({ id, command, ...input })}\n`);
    while (!lines.some((line) => line.id === id)) await sleep(100);
    const { ok, value, error } = lines.find((line) => line.id === id);
    assert(ok, error);
    return value;
  }
  const radio = async () => (await call('radio')).bluetooth.adapters[0];
  /** @param {string} text */
  const got = (text) => lines.some((line) => line.text === text);
  return { card: lines[0]?.card, fingerprint: lines[0]?.fingerprint, child, call, radio, got };
}

/** @typedef {Awaited<ReturnType<typeof start>>} Running */
/** @param {Running} ana @param {Running} ben @param {string} claim */
async function converse(ana, ben, claim) {
  const text = claim.padEnd(10_240, '.');
  await ana.call('send', { to: ben.fingerprint, text, lifetime: 3600 });
  await ben.call('send', { to: ana.fingerprint, text, lifetime: 3600 });
  await eventually(claim, () => ana.got(text) && ben.got(text));
}

console.log(`Linux ${release()}`);
mkdirSync('/run/dbus');
writeFileSync('/run/bus.conf', BUS);
execFileSync(join(debian, 'usr/bin/dbus-daemon'), ['--config-file=/run/bus.conf', '--fork'], {
  stdio: 'ignore',
});
spawn(join(ROOT, '.cache/emulator/air'), ['vhci', String(ADAPTERS.length)]);
const bluetoothd = spawn(
  join(debian, 'usr/libexec/bluetooth/bluetoothd'),
  ['--nodetach', '--configfile', join(debian, 'etc/bluetooth/main.conf')],
  {
    stdio: 'ignore',
  },
);
await eventually('bluetoothd has every adapter up', () => ADAPTERS.every(isUp));

doctorSays('noAdapter', 'hci7');
doctorSays('noPermission', 'hci0');
spawnSync(process.execPath, [CLI, 'doctor', '--grant'], {
  env: { ...NOBODY.env, SUDO_GID: '65534' },
  stdio: 'inherit',
});
doctorSays('inUse', 'hci0');
const rfkill = readdirSync('/sys/class/bluetooth/hci2').find((name) => name.startsWith('rfkill'));
writeFileSync(`/sys/class/bluetooth/hci2/${rfkill}/soft`, '1');
doctorSays('switchedOff', 'hci2');
writeFileSync(`/sys/class/bluetooth/hci2/${rfkill}/soft`, '0');

const command = `${process.execPath} ${CLI} relay --ble-adapter hci2 --profile /tmp/asked`;
const terminal = spawn('script', ['-qc', command, '/dev/null'], NOBODY);
let screen = '';
terminal.stdout.on('data', (text) => {
  screen += text;
});
await eventually('on a terminal it asks first', () => screen.includes('[y/N]') && isUp('hci2'));
terminal.stdin.write('y\n');
await eventually('and takes the adapter after a yes', () => screen.includes('Running') && !isUp('hci2'));
terminal.stdin.write('\x03');
await eventually('Ctrl-C gives it back', () => terminal.exitCode !== null && isUp('hci2'));

const [ana, ben] = await Promise.all([start('run', 'hci0'), start('run', 'hci1', '--take-adapter')]);
await eventually(
  'without consent the adapter is left alone',
  async () => (await ana.radio()).problem === 'inUse' && isUp('hci0'),
);
await ana.call('takeAdapter');
await ana.call('addContact', { card: ben.card });
await ben.call('addContact', { card: ana.card });
await converse(ana, ben, '10 KiB travel both ways');
assert(!isUp('hci0'));
doctorSays('busy', 'hci0');
for (const pid of [ana.child.pid, (await ana.radio()).pid])
  assert.match(readFileSync(`/proc/${pid}/status`, 'utf8'), /^Uid:\s+65534\b[\s\S]*^CapPrm:\s+0+$/m);
console.log('ok  neither the node nor the radio is root or has a capability');
const [{ address }] = (await ben.call('status')).neighbours;
assert.equal(address, (await ana.radio()).address);
console.log(`ok  the neighbour sees the random address ${address}`);

process.kill((await ana.radio()).pid, 'SIGKILL');
await converse(ana, ben, 'and again after the radio was killed');

const relay = await start('relay', 'hci2', '--take-adapter', '--ble-stack', 'abandonware');
await eventually(
  'an @abandonware relay links to both',
  async () => (await relay.call('status')).neighbours.length === 2,
);

ana.child.kill('SIGTERM');
ben.child.kill('SIGKILL');
await once(ana.child, 'exit');
await eventually(
  'the adapters go back to the system, even after SIGKILL',
  () => isUp('hci0') && isUp('hci1'),
);
assert.equal(bluetoothd.exitCode, null);
console.log('All passed');
process.exit(0);
