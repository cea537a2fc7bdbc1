/** What a relay's keeper sees without a window: the status line and the battery. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { StatusLine } from '../../src/main/cli/status-line.ts';
import { fromPmset, fromSysfs, fromWin32Battery } from '../../src/main/monitor/battery.ts';
import { CLI, cleanUp, scratchFolder, until } from '../support/process.ts';
import { idleSnapshot } from '../window/support/stand-in.ts';

afterEach(cleanUp);

describe('the status line', () => {
  function written(screen: { isTTY: boolean; columns?: number }, seconds: number): string[] {
    const chunks: string[] = [];
    const line = new StatusLine({ ...screen, write: (text) => chunks.push(text) });
    const snapshot = { ...idleSnapshot(), battery: { percent: 9, discharging: true, low: true } };
    for (let second = 0; second < seconds; second++) line.show({ ...snapshot, uptimeMs: 1000 * second });
    return chunks;
  }

  test('is drawn over itself on a terminal, and never wraps', () => {
    expect(written({ isTTY: true, columns: 29 }, 2)).toEqual(
      Array(2).fill('\r\x1b[KBATTERY 9% | 0 links | alone'),
    );
  });

  test('is a plain line a minute in a log', () => {
    expect(written({ isTTY: false }, 150)).toEqual(Array(3).fill(expect.stringMatching(/^BATTERY[ -~]+\n$/)));
  });

  test('is printed by fosam relay', async () => {
    const child = spawn(process.execPath, [CLI, 'relay', '--no-ble', '--profile', scratchFolder()]);
    let output = '';
    child.stdout.on('data', (chunk) => {
      output += chunk;
    });
    await until(() => output.includes('epoch')).finally(() => child.kill());
    await once(child, 'close');
    expect(output).toMatch(/\n0 links \| alone \| in 0\/s, out 0\/s \| 0 passed on \| 0 held \| epoch \d+\n/);
  });
});

describe('the battery', () => {
  function sysfs(supplies: Record<string, Record<string, string>>): ReturnType<typeof fromSysfs> {
    const root = scratchFolder();
    for (const [supply, files] of Object.entries(supplies)) {
      mkdirSync(join(root, supply));
      for (const [name, text] of Object.entries(files)) writeFileSync(join(root, supply, name), `${text}\n`);
    }
    return fromSysfs(root);
  }

  test('is read on Linux, without counting a mouse', async () => {
    const others = {
      AC: { type: 'Mains' },
      mouse: { type: 'Battery', scope: 'Device', capacity: '5', status: 'Discharging' },
    };
    expect(await sysfs(others)).toBeNull();
    const BAT0 = { type: 'Battery', capacity: '30', status: 'Discharging' };
    expect(await sysfs({ ...others, BAT0 })).toEqual({ percent: 30, discharging: true, low: false });
    const BAT1 = { type: 'Battery', capacity: '10', status: 'Unknown' };
    expect(await sysfs({ BAT0, BAT1 })).toEqual({ percent: 20, discharging: true, low: true });
  });

  test('is read on macOS and Windows, and is not low while it charges', () => {
    expect(fromPmset(' -InternalBattery-0 (id=1)\t12%; discharging; 0:41 remaining')).toMatchObject({
      low: true,
    });
    expect(fromPmset(' -InternalBattery-0 (id=1)\t12%; charging;')).toMatchObject({
      percent: 12,
      low: false,
    });
    expect(fromWin32Battery('12\r\n1\r\n')).toMatchObject({ low: true });
    expect(fromWin32Battery('12\r\n2\r\n')).toMatchObject({ percent: 12, low: false });
    expect([fromPmset("Now drawing from 'AC Power'"), fromWin32Battery('')]).toEqual([null, null]);
  });
});
