/** `card` and `contacts`. */
import type { Command } from 'commander';
import { ownName } from '../../core/chat/names.ts';
import { cardToText } from '../../core/formats/card-text.ts';
import { readCardFile } from '../cards/card-file.ts';
import type { OpenProfile } from '../node/open-profile.ts';
import { withProfile } from './one-shot.ts';
import { examples } from './options.ts';
import { print } from './output.ts';

export function addCardCommands(program: Command): void {
  program
    .command('card')
    .description("print this profile's card as text")
    .option('--name <name>', 'the name on the card, up to 64 bytes')
    .option('--replace-key', 'issue a card with a new key, if a wrong clock has erased the old one')
    .addHelpText('after', examples('fosam card --name Mina > mina.txt'))
    .action(async (options: { name?: string; replaceKey?: boolean }, command: Command) => {
      const name = options.name === undefined ? undefined : ownName(options.name);
      const printCard = async ({ keys, chat }: OpenProfile, now: number): Promise<void> => {
        if (name !== undefined) await keys.rename(name);
        if (options.replaceKey) await keys.replaceKey(now, chat.serialInUse());
        print(cardToText(keys.card));
      };
      await withProfile(command, printCard, name);
    });

  const contacts = program
    .command('contacts')
    .description('add and list contacts')
    .addHelpText('after', examples('fosam contacts add poster.jpg', 'fosam contacts list'));
  contacts
    .command('add')
    .description('add a card from a text file or an image, and print its fingerprint')
    .argument('<file>')
    .addHelpText('after', examples('fosam contacts add mina.txt', 'fosam contacts add poster.jpg'))
    .action(async (file: string, _options: unknown, command: Command) => {
      const text = await readCardFile(file);
      print((await withProfile(command, (profile) => profile.addContact(text))).fingerprint);
    });
  contacts
    .command('list')
    .description("print each contact's fingerprint and name")
    .addHelpText('after', examples('fosam contacts list'))
    .action(async (_options: unknown, command: Command) => {
      const conversations = await withProfile(command, async ({ chat }) => chat.views.conversations());
      for (const { id, name, kind } of conversations) if (kind === 'contact') print(`${id}  ${name}`);
    });
}
