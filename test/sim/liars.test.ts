import { expect, test } from 'vitest';
import { SHORT, simulate } from './support.ts';

const crowd = { users: 100, interval: 0, attackers: 0.1, duration: 200 };

test.each([1, 2])(
  "colluders set the clock of the paper's rule, and not the default's (seed %i)",
  async (seed) => {
    const paper = await simulate({ ...crowd, seed, attack: 'colluding', vote: 'paper' });
    expect(paper.captured).toBe(true);
    expect(Math.abs(paper.clockErrorSeconds)).toBeCloseTo(450, -1);
    const ours = await simulate({ ...crowd, seed, attack: 'colluding' });
    expect(ours.captured).toBe(false);
    expect(ours.syncShare).toBeGreaterThan(0.95);
  },
);

test.each([1, 2])('liars who keep just off the mesh clock do not drag it along (seed %i)', async (seed) => {
  const errorAfter = async (duration) =>
    (await simulate({ ...crowd, seed, attack: 'creeping', duration })).clockErrorSeconds;
  expect(Math.abs((await errorAfter(400)) - (await errorAfter(100)))).toBeLessThan(2);
});

test.each(['fixed', 'random', 'colluding'])(
  '%s lies cost no messages, and liars write none',
  async (attack) => {
    const figures = await simulate({ ...SHORT, users: 40, attackers: 0.1, attack });
    expect(figures).toMatchObject({ sent: 72, delivered: 72, captured: false });
  },
);

test.each([
  { users: 16, links: 2, attack: 'colluding' },
  { users: 24, density: 0.02, attack: 'fixed' },
])('liars do not move a thin crowd whose clocks are good (%o)', async (thin) => {
  for (const seed of [1, 2, 3]) {
    const figures = await simulate({ ...crowd, ...thin, clockSpread: 2, duration: 600, seed });
    expect(Math.abs(figures.clockErrorSeconds)).toBeLessThan(3);
  }
});
