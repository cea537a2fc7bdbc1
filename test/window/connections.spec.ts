import { expect, test } from './support/fixtures.ts';

test('a wrong address, a wrong clock and a lost peer are each said plainly', async ({ nodes, open }) => {
  const relayNode = await nodes.relay();
  const relay = await open(relayNode);
  const mina = await open(await nodes.run('mina', { skew: 3600 }));
  await mina.pickName('Mina');
  await expect(mina.statusBar).toContainText('Set passphrase');

  await mina.goTo('Connections');
  await mina.enter('Their address', '127.0.0.1:port');
  await expect(mina.alert).toContainText(/address|port/i);
  await expect(mina.page.getByLabel('Their address')).toHaveValue('127.0.0.1:port');

  await relay.goTo('Connections');
  const { address } = relayNode;
  await mina.connectTo(address);
  await expect(mina.alert).toContainText('1 hr apart. Either may be wrong');
  await expect(relay.page.getByRole('row').last()).toContainText('Too far off, no vote');

  await relayNode.stop();
  await expect(mina.page.getByText('No answer, trying again')).toBeVisible();
  await expect(mina.statusBar).toContainText('No neighbours');
  await mina.button(`Disconnect from ${address}`).click();
  await expect(mina.page.getByText(address)).toBeHidden();
});
