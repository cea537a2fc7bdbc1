import { extname } from 'node:path';
import { expect, type Locator, type Page } from '@playwright/test';

const TYPES: Record<string, string> = { '.png': 'image/png', '.svg': 'image/svg+xml' };

/** The window as a user drives it: by roles and labels. */
export class AppWindow {
  readonly page: Page;
  readonly alert: Locator;
  readonly statusBar: Locator;
  readonly chats: Locator;
  readonly requests: Locator;
  readonly dialog: Locator;
  readonly log: Locator;
  readonly messages: Locator;
  readonly composer: Locator;

  constructor(page: Page) {
    this.page = page;
    this.alert = page.getByRole('alert');
    this.statusBar = page.getByRole('region', { name: 'Status' });
    this.chats = page.getByRole('list', { name: 'Chats' }).getByRole('button');
    this.requests = page.getByRole('list', { name: 'Requests' }).getByRole('button');
    this.dialog = page.getByRole('dialog');
    this.log = page.getByRole('log', { name: 'Messages' });
    this.messages = this.log.getByRole('listitem');
    this.composer = page.getByRole('textbox', { name: 'Message', exact: true });
  }

  button(name: string): Locator {
    return this.page.getByRole('main').getByRole('button', { name });
  }

  async goTo(screen: string): Promise<void> {
    await this.page.getByRole('navigation').getByRole('button', { name: screen }).click();
  }

  async enter(label: string, text: string): Promise<void> {
    const field = this.page.getByLabel(label, { exact: true });
    await field.fill(text);
    await field.press('Enter');
  }

  async pickName(name: string): Promise<void> {
    await this.enter('Your name', name);
    await expect(this.page.getByRole('navigation')).toBeVisible();
  }

  async ownCard(): Promise<string> {
    await this.goTo('My card');
    return this.page.getByLabel('Card as text').inputValue();
  }

  /** Ends in the conversation with the new contact. */
  async addContact(card: string): Promise<void> {
    await this.goTo('Add contact');
    await this.enter('Their card', card);
    await this.confirm('Add contact');
    await expect(this.composer).toBeVisible();
  }

  /** Presses a button of the open dialog. */
  async confirm(name: string): Promise<void> {
    await this.dialog.getByRole('button', { name, exact: true }).click();
  }

  async details(task?: string): Promise<void> {
    await this.button('Details').click();
    if (task) await this.confirm(task);
  }

  /** Opens the chat's menu as far as it goes, does `choose` there, and closes it. */
  async options(choose: (menu: Locator) => Promise<unknown>): Promise<void> {
    await this.button('Options').click();
    const menu = this.page.getByRole('region', { name: 'Options' });
    const closed = menu.locator('details:not([open]) > summary');
    if (await closed.count()) await closed.click();
    await choose(menu);
    await this.page.keyboard.press('Escape');
    await expect(menu).toBeHidden();
  }

  async showMonitor(view: string): Promise<void> {
    await this.goTo('Monitor');
    await this.page.getByRole('tab', { name: view }).click();
    await this.page.getByRole('tabpanel', { name: view }).waitFor();
  }

  /** Opens a disclosure. */
  async unfold(summary: string): Promise<void> {
    await this.page.locator('summary', { hasText: summary }).click();
  }

  async openFile(buffer: Buffer, name: string): Promise<void> {
    const [chooser] = await Promise.all([
      this.page.waitForEvent('filechooser'),
      this.button('Open a picture or file').click(),
    ]);
    await chooser.setFiles({ name, buffer, mimeType: TYPES[extname(name)] ?? '' });
  }

  async connectTo(address: string): Promise<void> {
    await this.goTo('Connections');
    await this.enter('Their address', address);
    await expect(this.page.getByRole('listitem').filter({ hasText: address })).toContainText('Connected');
  }

  async openChat(name: string): Promise<void> {
    await this.goTo('Chats');
    await this.chats.or(this.requests).filter({ hasText: name }).click();
  }

  send(text: string): Promise<void> {
    return this.enter('Message', text);
  }

  /** Compares exactly, whitespace included. */
  async expectTexts(texts: readonly string[]): Promise<void> {
    await expect.poll(() => this.messages.getByRole('paragraph').allInnerTexts()).toEqual(texts);
  }
}
