import type { Command } from 'commander';

export function addSimCommand(_program: Command): void {}
