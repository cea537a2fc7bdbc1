import { expect, test } from 'vitest';
import { isOn, localNetworks } from '../../src/main/links/lan/networks.ts';
import { MAX_PEERS, MAX_PEERS_PER_HOST, Peers } from '../../src/main/links/lan/peers.ts';

function setUp() {
  const [dialled, linked] = [new Set<string>(), new Set<string>()];
  const peers = new Peers('m', {
    dial: ({ host, port }) => dialled.add(`${host}:${port}`) && (() => dialled.delete(`${host}:${port}`)),
    hasLinkWith: (host) => linked.has(host),
  });
  return { peers, dialled, linked };
}

test('the lower name dials, and the higher only if no link comes of that', () => {
  const { peers, dialled, linked } = setUp();
  for (const name of ['a', 'b', 'm', 'z']) peers.hear(name, { host: name, port: 1 }, 0);
  expect([...dialled]).toEqual(['z:1']);
  linked.add('a');
  peers.tick(11_000);
  expect([...dialled]).toEqual(['z:1', 'b:1']);
});

test('a silent peer is forgotten unless its link still works, and cannot be kept alive by another host', () => {
  const { peers, dialled, linked } = setUp();
  for (const name of ['x', 'y', 'z']) peers.hear(name, { host: name, port: 1 }, 0);
  linked.add('x').add('z');
  peers.hear('y', { host: 'impostor', port: 1 }, 90_000);
  peers.hear('z restarted', { host: 'z', port: 2 }, 90_000);
  peers.tick(100_000);
  expect([...dialled]).toEqual(['x:1', 'z:2']);
});

test('announcements cannot make a node dial without bound', () => {
  const { peers, dialled } = setUp();
  for (let n = 0; n < 500; n++) peers.hear(`x${n}`, { host: 'one', port: n }, 0);
  expect(dialled.size).toBe(MAX_PEERS_PER_HOST);
  for (let n = 0; n < 500; n++) peers.hear(`y${n}`, { host: `host${n}`, port: 1 }, 0);
  expect(dialled.size).toBe(MAX_PEERS);
});

test('only IPv4 networks behind real hardware are local', () => {
  const wifi = {
    family: 'IPv4',
    internal: false,
    mac: '02:00:00:00:00:01',
    address: '10.0.0.5',
    cidr: '10.0.0.5/24',
  };
  const networks = localNetworks({
    wifi: [wifi, { ...wifi, family: 'IPv6' }],
    tunnel: [{ ...wifi, mac: '00:00:00:00:00:00' }],
    loopback: [{ ...wifi, internal: true }],
  });
  expect(networks).toEqual([{ address: '10.0.0.5', prefix: 24 }]);
  expect(['10.0.0.9', '10.0.1.9', 'a.example'].map((host) => isOn(networks[0], host))).toEqual([
    true,
    false,
    false,
  ]);
});
