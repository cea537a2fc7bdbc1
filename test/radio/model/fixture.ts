/** A world for each test, in which no host may offend against its controller. */
import { test as base, expect } from 'vitest';
import { epochAt } from '../../../src/core/clock/epoch.ts';
import { World } from './world.ts';

export const test = base.extend({
  world: async ({ task }, use) => {
    const world = new World(task.name);
    await use(world);
    world.close();
    expect(world.offences()).toEqual([]);
  },
});

export const causesAt = (node): string[] => node.adapter().failures.map(({ cause }) => cause);

/** A relay cannot tell it from a real one. It lives for an hour or so. */
export function publish(world, nodes, size: number): void {
  const packet = Buffer.from(world.random(size));
  packet[0] = 1;
  packet.writeUInt32BE(epochAt(Date.now() + 3_600_000), 1);
  for (const { mesh } of nodes) mesh.handle({ type: 'publish', packet });
}

/** Each node writes a packet of each size. Resolves once every node has all the others'. */
export async function floodAll(world, sizes: number[], limitMs = 120_000): Promise<void> {
  const counts = world.nodes.map(() => 0);
  for (const [index, node] of world.nodes.entries()) {
    for (const size of sizes) publish(world, [node], size);
    node.mesh.on('packet', () => counts[index]++);
  }
  await world.until(() => counts.every((count) => count === (counts.length - 1) * sizes.length), limitMs);
}
