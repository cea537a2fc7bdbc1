import { writeFileSync } from 'node:fs';
import QRCode from 'qrcode';
import { MAX_CARD_TEXT_BYTES } from '../../src/core/limits.ts';
import * as photo from '../cards/photo.ts';
import { expectAccessible } from './support/access.ts';
import { expect, test } from './support/fixtures.ts';
import { FRAME_720P, HURRIED_PHOTO, photograph, printed } from './support/pictures.ts';
import type { AppWindow } from './support/window.ts';

/** Keeps every track that the page is given, to see whether it is still on. */
const WATCH_CAMERA = `
  const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  window.tracks = [];
  navigator.mediaDevices.getUserMedia = async (wanted) => {
    const stream = await ask(wanted);
    tracks.push(...stream.getTracks());
    return stream;
  };`;

async function expectOffered(app: AppWindow, fingerprint: string): Promise<void> {
  await expect(app.dialog).toHaveAccessibleName('Add this contact?');
  expect((await app.dialog.getByRole('code').innerText()).replaceAll(' ', '')).toBe(fingerprint);
}

function blankSvg(width: number, height: number): Buffer {
  return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"/>`);
}

test('from first run to a first message, through a photographed poster', async ({ browser, nodes, open }) => {
  const [medic, app] = await Promise.all([nodes.person('Medic'), nodes.run('newcomer').then(open)]);
  const tent = await open(medic);
  await tent.goTo('My card');
  await expectAccessible(tent.page);
  const picture = await photograph(browser, await printed(tent.page), HURRIED_PHOTO);

  await expectAccessible(app.page);
  await app.pickName('Newcomer');
  await expectAccessible(app.page);
  await app.button('Add a card').click();
  await expectAccessible(app.page);
  await app.openFile(picture, 'IMG_0001.jpg');
  await expectOffered(app, medic.fingerprint);
  await expectAccessible(app.page);
  await app.confirm('Add contact');
  await expect(app.composer).toBeFocused();
  await app.page.keyboard.type('We need water');
  await app.page.keyboard.press('Enter');
  await app.connectTo(medic.listen);

  await tent.openChat('Newcomer');
  await tent.expectTexts(['We need water']);
});

test('cards as they really arrive give one fingerprint, and nothing is added unasked', async ({
  nodes,
  open,
}) => {
  const [me, { card, fingerprint }] = await Promise.all([nodes.person('Steward'), nodes.person('Medic')]);
  await me.call('openLink', { link: card.toLowerCase() });
  const app = await open(me);
  async function decline(): Promise<void> {
    await expectOffered(app, fingerprint);
    await app.confirm('Cancel');
  }

  await test.step('a link, before the window opened and after', async () => {
    await decline();
    await app.goTo('Settings');
    await me.call('openLink', { link: card });
    await decline();
  });

  await test.step('as text', async () => {
    const wrapped = card.replace(/.{72}/g, '$&\n');
    for (const text of [wrapped, wrapped.replace(/^/gm, '> '), `Here it is: ${card.toLowerCase()} see you`]) {
      await app.enter('Their card', text);
      await decline();
    }
  });

  await test.step('pasted, with no key pressed after it', async () => {
    await app.page.getByLabel('Their card').clear();
    await app.page.evaluate((text) => navigator.clipboard.writeText(text), card);
    await app.page.keyboard.press('ControlOrMeta+V');
    await decline();
  });

  await test.step('as files and photos', async () => {
    const scene = photo.poster(card);
    for (const [name, bytes] of Object.entries({
      'bom.txt': Buffer.from(`\ufeff${card}`),
      'utf16.txt': Buffer.from(`\ufeff${card}`, 'utf16le'),
      'transparent.png': await QRCode.toBuffer(card, { color: { light: '#00000000' } }),
      'upside-down.bmp': photo.photograph(photo.rotated(scene, 180)),
      'all-at-once.txt': photo.photograph(photo.blurred(photo.dim(photo.rotated(photo.tilted(scene), 12)))),
    })) {
      await app.openFile(bytes, name);
      await decline();
    }
  });

  await test.step('a picture dropped, or pasted, on another screen', async () => {
    const bytes = [...(await QRCode.toBuffer(card))];
    const transfer = `const data = new DataTransfer();
      data.items.add(new File([new Uint8Array([${bytes}])], 'card.png', { type: 'image/png' }));`;
    for (const event of [
      `DragEvent('drop', { dataTransfer: data })`,
      `ClipboardEvent('paste', { clipboardData: data })`,
    ]) {
      await app.goTo('Chats');
      await app.page.evaluate(`{ ${transfer} dispatchEvent(new ${event}); }`);
      await decline();
    }
  });

  await test.step('a damaged text says so, and stays there to be mended', async () => {
    const altered = card.slice(0, -20) + (card.at(-20) === 'A' ? 'B' : 'A') + card.slice(-19);
    for (const [text, error] of [
      ['see you at noon', /no card/i],
      [card.slice(0, 700), /cut off/],
      [altered, /altered/],
      [card.repeat(50), /too long.*64 KiB/],
    ] as const) {
      await app.enter('Their card', text);
      await expect(app.alert).toHaveText(error);
      await expect(app.page.getByLabel('Their card')).toHaveValue(text);
    }
  });

  await test.step('a file that will not do is refused by name', async () => {
    for (const [name, bytes, error] of [
      ['huge.svg', blankSvg(10_000, 5_001), /50 megapixels/],
      ['blank.svg', blankSvg(500, 500), /No QR code/],
      ['broken.png', Buffer.from('not a picture'), /cannot be opened/],
      ['long.txt', Buffer.from(card.padEnd(MAX_CARD_TEXT_BYTES + 1)), /64 KiB/],
      ['link.png', await QRCode.toBuffer('https://poster.example/'), /no card/i],
    ] as const) {
      await app.openFile(bytes, name);
      await expect(app.alert).toHaveText(error);
    }
  });

  expect(await me.call('conversations')).toEqual([]);
  await app.addContact(card);
  await me.call('openLink', { link: card });
  await expect(app.dialog).toHaveAccessibleName('You already have this contact');
});

test('the camera reads a card from a 720p frame, and is off when done, left or locked', async ({
  browser,
  launchOptions,
  nodes,
  open,
  playwright,
}, testInfo) => {
  const [me, medic] = await Promise.all([nodes.person('Steward'), nodes.person('Medic')]);
  await me.call('setPassphrase', { passphrase: 'correct horse' });
  const tent = await open(medic);
  await tent.goTo('My card');
  const film = testInfo.outputPath('camera.mjpeg');
  async function show(png: Buffer): Promise<void> {
    writeFileSync(film, await photograph(browser, png, FRAME_720P));
  }
  await show(await QRCode.toBuffer('https://poster.example/', { scale: 16 }));
  const flags = ['--use-fake-device-for-media-stream', `--use-file-for-fake-video-capture=${film}`];
  const filming = await playwright.chromium.launch({
    ...launchOptions,
    args: [...(launchOptions.args ?? []), ...flags],
  });
  const app = await open(me, { browser: filming, permissions: ['camera'], script: WATCH_CAMERA });
  const tracks = (): Promise<string[]> =>
    app.page.evaluate('tracks.map((each) => each.kind + " " + each.readyState)');

  await app.goTo('Add contact');
  await app.button('Scan with the camera').click();
  await expect(app.dialog).toContainText('not a FoSAM card');
  expect(await tracks()).toEqual(['video live']);
  await expectAccessible(app.page);
  await app.page.keyboard.press('Escape');
  await expect.poll(tracks).toEqual(['video ended']);

  await app.button('Scan with the camera').click();
  await expect.poll(tracks).toEqual(['video ended', 'video live']);
  await app.page.keyboard.press('Control+Shift+L');
  await expect.poll(tracks).toEqual(['video ended', 'video ended']);

  // A link that comes while locked waits for the passphrase.
  await me.call('openLink', { link: medic.card });
  await show(await tent.page.screenshot());
  await app.enter('Passphrase', 'correct horse');
  await expectOffered(app, medic.fingerprint);
  await app.confirm('Cancel');

  await app.button('Scan with the camera').click();
  await expectOffered(app, medic.fingerprint);
  expect(await tracks()).toEqual(['video ended', 'video ended', 'video ended']);
  await filming.close();
});

for (const [failure, words] of [
  ['NotFoundError', 'No camera was found'],
  ['NotAllowedError', 'may not use the camera'],
  ['NotReadableError', 'Another program may be using it'],
]) {
  test(`a camera that gives ${failure} is explained`, async ({ standIn, open }) => {
    const script = `navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('', '${failure}'))`;
    const app = await open(standIn, { script });
    await app.goTo('Add contact');
    await app.button('Scan with the camera').click();
    await expect(app.alert).toContainText(words);
  });
}
