/** The long fuzz run: `npx tsx bench/fuzz.ts [inputs for each parser] [parser…]`. A crash ends it with the input. */
import { mutate, outcomeOf, PARSERS } from '../test/fuzz/parsers.ts';
import { seededRandom } from '../test/support/seeded.ts';

const [inputs = '1000000', ...chosen] = process.argv.slice(2);
// A refusal's stack is most of what it costs.
Error.stackTraceLimit = 2;

for (const [name, [samples, parse]] of Object.entries(PARSERS)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const draw = seededRandom(name);
  const counts = { read: 0, refused: 0 };
  let slowest = 0;
  for (let i = 0; i < Number(inputs); i++) {
    const bytes = mutate(samples, draw);
    const start = performance.now();
    counts[await outcomeOf(parse, bytes)]++;
    slowest = Math.max(slowest, performance.now() - start);
  }
  console.log(`${name}: ${counts.read} read, ${counts.refused} refused, slowest ${slowest.toFixed(0)} ms`);
}
