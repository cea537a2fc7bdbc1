/** What links carry on the model, when their writers never pause. */

const BLOCK = Buffer.alloc(2048);
const WARM_UP_MS = 4_000;

/** In kbit/s, for each pair of a pipe and its other end. */
export async function throughput(world, pairs, forMs = 20_000): Promise<number[]> {
  let writing = true;
  const bytes = pairs.map(() => 0);
  for (const [index, [from, to]] of pairs.entries()) {
    const write = (error?): unknown => writing && !error && from.stream.write(BLOCK, write);
    const count = ({ length }): void => {
      if (writing) bytes[index] += length;
    };
    to.stream.on('data', count);
    write();
  }
  await world.time.pass(WARM_UP_MS);
  bytes.fill(0);
  await world.time.pass(forMs);
  writing = false;
  await world.time.pass(WARM_UP_MS);
  return bytes.map((count) => Math.round((8 * count) / forMs));
}

/** Two linked nodes, of which the first has dialled. */
export async function linkedPair(world, traits, [callers, callees] = [{}, {}]) {
  const central = await world.add(traits, callers);
  const peripheral = await world.add({ ...traits, deaf: true }, callees);
  await world.until(() => central.pipes().length === 1 && peripheral.pipes().length === 1);
  return [central, peripheral];
}

/** A hub with six neighbours, which cannot hear each other. */
export async function star(world, traits, options = {}) {
  const hub = await world.add(traits, options);
  world.air.pathLoss = (one, other) => ([one, other].includes(hub.chip) ? 60 : 200);
  const pairs = [];
  for (let count = 1; count <= 6; count++) {
    const leaf = await world.add(traits, options);
    await world.until(
      () => hub.pipes().length === count && leaf.pipes().length === 1 && hub.chip.ends.size === count,
    );
    pairs.push([hub.pipes().at(-1), leaf.pipes()[0]]);
  }
  return pairs;
}

/** Seven nodes, each linked to the six others. Gives both directions of every link. */
export async function clique(world, traits, options = {}) {
  for (let n = 0; n < 7; n++) await world.add(traits, options);
  await world.until(() =>
    world.nodes.every((node) => node.pipes().length === 6 && node.chip.ends.size === 6),
  );
  const pipeTo = (node, other) => node.pipes().find(({ address }) => address === other.adapter().address);
  return world.nodes.flatMap((node) =>
    world.nodes.filter((other) => other !== node).map((other) => [pipeTo(node, other), pipeTo(other, node)]),
  );
}
