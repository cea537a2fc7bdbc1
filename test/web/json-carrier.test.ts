import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answerJson } from '../../src/main/web/json-carrier.ts';
import { EchoEndpoint } from './echo-endpoint.ts';

test.each([7, 0, 'seven'])('the id %j is echoed and kept from the node', async (id) => {
  const answer = await answerJson(new EchoEndpoint(), JSON.stringify({ id, command: 'status' }));
  expect(answer).toEqual({ id, ok: true, value: { command: 'status' } });
});

test('a request without an id is answered', async () => {
  expect(await answerJson(new EchoEndpoint(), '{"command":"status"}')).toMatchObject({ id: null, ok: true });
});

test.each(['', 'private', '{"text":"private', '["private"]', 'null', '7', '{"id":["private"]}'])(
  '%j is refused without being quoted',
  async (text) => {
    const endpoint = new EchoEndpoint();
    const answer = await answerJson(endpoint, text);
    expect(answer).toMatchObject({ id: null, ok: false, code: 'badRequest' });
    expect(JSON.stringify(answer)).not.toContain('private');
    expect(endpoint.requests).toEqual([]);
  },
);

test('any text gets an answer', async () => {
  const answered = fc.asyncProperty(fc.oneof(fc.string(), fc.json()), async (text) => {
    expect(await answerJson(new EchoEndpoint(), text)).toHaveProperty('ok');
  });
  await fc.assert(answered, { seed: 1, numRuns: 1000 });
});
