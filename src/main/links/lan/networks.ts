/** The local networks that this machine is on. */
import { BlockList, isIPv4 } from 'node:net';
import type { NetworkInterfaceInfo } from 'node:os';

export interface Network {
  address: string;
  prefix: number;
}

/**
 * IPv4 only, because an IPv6 address may spell out the hardware's. An interface without a hardware address
 * is a tunnel, and what lies beyond it is not nearby.
 */
export function localNetworks(interfaces: NodeJS.Dict<NetworkInterfaceInfo[]>): Network[] {
  return Object.values(interfaces)
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, internal, mac, cidr }) => family === 'IPv4' && !internal && cidr && /[^0:]/.test(mac))
    .map(({ address, cidr }) => ({ address, prefix: Number(cidr?.split('/')[1]) }));
}

export function isOn(network: Network, host: string): boolean {
  const subnet = new BlockList();
  subnet.addSubnet(network.address, network.prefix);
  return isIPv4(host) && subnet.check(host);
}
