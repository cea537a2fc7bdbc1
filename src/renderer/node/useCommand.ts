import { useState } from 'react';
import type { CommandName, Input, Output, Result } from '../../core/api.ts';
import { call } from './client.ts';

interface Command<Name extends CommandName> {
  run(input: Input<Name>): Promise<Result<Output<Name>>>;
  busy: boolean;
  /** Why the last run was refused. */
  error: string | null;
  clearError(): void;
}

/** A command together with what a form shows about it. */
export function useCommand<Name extends CommandName>(name: Name): Command<Name> {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);

  async function run(input: Input<Name>): Promise<Result<Output<Name>>> {
    setBusy(true);
    setError(null);
    const result = await call(name, input);
    setBusy(false);
    if (!result.ok) setError(result.error);
    return result;
  }

  return { run, busy, error, clearError: () => setError(null) };
}
