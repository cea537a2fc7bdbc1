/** `seal` and `open`: one packet at a time, to be carried by hand. */
import { type Command, Option } from 'commander';
import { oldestEpochAt, targetEpoch } from '../../core/clock/epoch.ts';
import { cardFromText } from '../../core/formats/card-text.ts';
import { epochOf, MAX_PACKET_BYTES, packetFault } from '../../core/formats/packet.ts';
import { LIFETIMES, type Lifetime, MAX_TEXT_BYTES } from '../../core/limits.ts';
import { Opener } from '../../core/messenger/opening.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { readCardFile } from '../cards/card-file.ts';
import { withProfile } from './one-shot.ts';
import { examples } from './options.ts';
import { inert, readStdin } from './output.ts';

export function addPacketCommands(program: Command): void {
  program
    .command('seal')
    .description('turn the text on stdin into one raw packet on stdout')
    .requiredOption('--to <cardfile>', "the recipient's card, as text or an image")
    .addOption(
      new Option('--lifetime <seconds>', 'how long it can be opened')
        .choices(LIFETIMES.map(String))
        .default('60'),
    )
    .option('--anonymous', 'do not say who wrote it')
    .addHelpText('after', examples('echo "North gate" | fosam seal --to mina.txt --lifetime 600 > note.bin'))
    .action(seal);

  program
    .command('open')
    .description('print the text of the raw packet on stdin; exit 1 if it is not ours or has expired')
    .addHelpText('after', examples('fosam open < note.bin'))
    .action(open);
}

async function seal(
  options: { to: string; lifetime: string; anonymous?: boolean },
  command: Command,
): Promise<void> {
  const to = cardFromText(await readCardFile(options.to));
  if (process.stdout.isTTY)
    throw new Refusal('terminal', 'A packet is binary: send stdout to a file or a pipe.');
  const text = decodeText(await readStdin(MAX_TEXT_BYTES, 'The message is over the limit of 10,240 bytes.'));
  const packet = await withProfile(command, ({ chat, pool }, now) => {
    const plaintext = chat.composeOnce(text, to, options.anonymous ?? false, now);
    return pool.run('seal', { ...plaintext, epoch: targetEpoch(now, Number(options.lifetime) as Lifetime) });
  });
  process.stdout.write(packet);
}

async function open(_options: unknown, command: Command): Promise<void> {
  const packet = await readStdin(MAX_PACKET_BYTES, 'The input is over the 16 KiB that a packet can have.');
  const text = await withProfile(command, async (profile, now) => {
    const fault = packetFault(packet);
    if (fault) throw new Refusal('packetDamaged', `The packet is damaged: ${fault}.`);
    if (epochOf(packet) < Math.max(profile.keys.erasureState.oldest, oldestEpochAt(now))) {
      throw new Refusal('packetExpired', 'The packet has expired.');
    }
    const opened = await profile.pool.run('open', packet);
    const opener = new Opener(profile.chat.views.contacts);
    const time = { system: now, mesh: now, monotonic: 0 };
    const message = opened && (await profile.run(opener.verify(opened, epochOf(packet), time)));
    if (!message) throw new Refusal('notOurs', 'The packet is not for this profile, or was altered.');
    if (message.body.kind === 'text') return message.body.text;
    throw new Refusal('notText', 'The packet holds a receipt or an invitation, not a text.');
  });
  process.stdout.write(process.stdout.isTTY ? `${inert(text).trimEnd()}\n` : text);
}

/** UTF-8, or the UTF-16 that a byte-order mark declares, as Windows saves text. */
function decodeText(bytes: Uint8Array): string {
  const mark = Buffer.from(bytes.subarray(0, 2)).toString('hex');
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal(
      'textInvalid',
      `The message is not valid ${encoding.toUpperCase()} text; save it as UTF-8.`,
    );
  }
}
