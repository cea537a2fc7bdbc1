/** A device that is not FoSAM: it scans, connects to the first advertiser and reads every attribute. */
import { connect } from 'node:net';
import {
  command,
  EVENT,
  H4,
  LE_EVENT,
  OPCODE,
  splitPackets,
  uint16,
} from '../../src/main/links/ble/hci/packets.ts';
import { until } from '../support/process.ts';
import { afterwards } from './air.ts';

const ATT = { channel: 4, read: 0x0a, readAnswer: 0x0b };

export async function visit(airPath: string) {
  const socket = connect(airPath).on('error', () => undefined);
  afterwards(() => socket.destroy());
  const inbox: Buffer[] = [];
  socket.on(
    'data',
    splitPackets((packet) => inbox.push(packet)),
  );
  const next = (matches: (packet: Buffer) => boolean): Promise<Buffer> =>
    until(() => inbox.some(matches) && inbox.splice(inbox.findIndex(matches), 1)[0]);
  const leEvent = (code: number) =>
    next((packet) => packet[0] === H4.event && packet[1] === EVENT.le && packet[3] === code);

  socket.write(command(OPCODE.setRandomAddress, [1, 2, 3, 4, 5, 0xc6]));
  socket.write(command(OPCODE.enableScanning, [1, 0]));
  const report = await leEvent(LE_EVENT.advertisement);
  const typeAndAddress = report.subarray(6, 13);
  socket.write(command(OPCODE.connect, [96, 0, 48, 0, 0, ...typeAndAddress, 1, ...new Array(12).fill(0)]));
  const handle = (await leEvent(LE_EVENT.connected)).readUInt16LE(5);
  const request = (bytes: number[]) =>
    socket.write(
      Buffer.from([
        H4.acl,
        ...[handle, bytes.length + 4, bytes.length, ATT.channel].flatMap(uint16),
        ...bytes,
      ]),
    );

  const attributes: Buffer[] = [];
  for (let attribute = 1; attribute <= 16; attribute++) {
    request([ATT.read, ...uint16(attribute)]);
    const answer = await next((packet) => packet[0] === H4.acl);
    if (answer[9] === ATT.readAnswer) attributes.push(answer.subarray(10));
  }
  return {
    address: Buffer.from(typeAndAddress.subarray(1))
      .reverse()
      .toString('hex')
      .replace(/..(?!$)/g, '$&:'),
    advertisement: report.subarray(14, -1).toString('hex'),
    attributes,
    /** Resolves when the node has hung up. */
    async sendTruncatedRequest(): Promise<void> {
      request([ATT.read]);
      await next((packet) => packet[0] === H4.event && packet[1] === EVENT.disconnected);
    },
  };
}
