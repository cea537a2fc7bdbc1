/** HOST:PORT, with an IPv6 host in brackets. */
import { Refusal } from '../../core/util/refusal.ts';

export interface Address {
  host: string;
  port: number;
}

export function parseAddress(text: string, use: 'listen' | 'dial'): Address {
  const [, bracketed, plain, digits] = /^(?:\[([\w:.%-]+)\]|([\w.-]+)):(\d{1,5})$/.exec(text.trim()) ?? [];
  const host = bracketed ?? plain;
  if (!host) throw new Refusal('badAddress', 'An address is a host and a port, such as 192.168.1.20:7470.');
  const port = Number(digits);
  if (port > 65_535 || (port === 0 && use === 'dial'))
    throw new Refusal('badPort', 'A port is from 1 to 65535.');
  return { host: host.toLowerCase(), port };
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}
