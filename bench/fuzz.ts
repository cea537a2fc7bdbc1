/**
 * The long fuzz run: `npx tsx bench/fuzz.ts [inputs for each parser] [parser…]`.
 * A crash or a stall ends it with the input.
 */
import '../test/support/cryptography.ts';
import { mutate, outcomeOf } from '../test/fuzz/mutate.ts';
import { PARSERS } from '../test/fuzz/parsers.ts';
import { seededRandom } from '../test/support/seeded.ts';

const STALL_MS = 1_000;

const [inputs = '1000000', ...chosen] = process.argv.slice(2);
// A refusal's stack is most of what it costs.
Error.stackTraceLimit = 2;

/** In processor time, which other programs on the machine do not stretch. */
function millisecondsUsed() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

for (const [name, [samples, parse]] of Object.entries(PARSERS)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const draw = seededRandom(name);
  const counts = { read: 0, refused: 0 };
  let slowest = 0;
  for (let i = 0; i < Number(inputs); i++) {
    const bytes = mutate(samples, draw);
    const start = millisecondsUsed();
    counts[await outcomeOf(parse, bytes)]++;
    slowest = Math.max(slowest, millisecondsUsed() - start);
    if (slowest > STALL_MS) throw new Error(`${name} stalled on ${Buffer.from(bytes).toString('hex')}`);
  }
  console.log(`${name}: ${counts.read} read, ${counts.refused} refused, slowest ${slowest.toFixed(0)} ms`);
}
// The Bluetooth controllers still have timers.
process.exit();
