/** A neighbour's side of reconciling, said to a node whose store is large enough for ranges to be divided. */
import { encodeFrame } from '../../src/core/mesh/frames.ts';
import { concat } from '../../src/core/util/bytes.ts';
import { Network } from '../support/network.ts';
import { renewedEvery } from './support.ts';

function nodeWith(network, packets) {
  const node = network.add();
  for (const packet of packets) node.handle({ type: 'publish', packet });
  return node;
}

function stocked(seed) {
  const network = new Network(seed);
  const packets = Array.from({ length: 120 }, (_, i) => network.packet({ ahead: 8 + (i % 2) }));
  return { network, packets, node: nodeWith(network, packets.slice(10)) };
}

/** What each of two honest nodes says, but for its hello, its beacons and the packets themselves. */
function honestSides() {
  const { network, packets, node } = stocked('reconciliation');
  const other = nodeWith(network, packets.slice(0, -10));
  const said = new Map([node, other].map((each) => [each, []]));
  network.run(2000);
  network.connect(node, other, {
    tap: (frame, from) => ![0, 1, 4].includes(frame[2]) && said.get(from).push(frame),
  });
  network.run(2000);
  return [...said.values()];
}

function listener() {
  const { network, node } = stocked('reconciliation');
  return (bytes) => {
    const puppet = network.puppet(node, { hello: false });
    // The end with the lower nonce begins.
    puppet.say({ type: 'hello', version: 2, nonce: bytes.at(-1) % 2 ? 0 : 2 ** 48 - 1 });
    // A frame at a time, or an answer would come before its question.
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      end = at + 2 + (bytes[at] << 8) + (bytes[at + 1] ?? 0);
      puppet.write(bytes.subarray(at, end));
      network.run(2);
    }
    node.handle({ type: 'linkDown', link: puppet.link });
    node.ends.delete(puppet.link);
    for (const log of [node.packets, node.votes, node.closed, node.taken]) log.length = 0;
  };
}

const sides = honestSides();
const differ = encodeFrame({ type: 'differ', range: { digits: 6, start: 0 }, parts: 0xffff });

export const RECONCILIATION = {
  reconciliation: [
    [...sides.map((frames) => concat(...frames)), ...sides.map(([first]) => concat(first, differ))],
    renewedEvery(2000, listener),
  ],
};
