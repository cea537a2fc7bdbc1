import type { ApiEvent, Endpoint, Result } from '../../src/core/api.ts';

/** Answers each request with the request itself. */
export class EchoEndpoint implements Endpoint {
  readonly requests: unknown[] = [];
  readonly listeners = new Set<(event: ApiEvent) => void>();

  async call(request: unknown): Promise<Result> {
    this.requests.push(request);
    return { ok: true, value: request };
  }

  subscribe(listener: (event: ApiEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  warn(text: string): void {
    for (const listener of this.listeners) listener({ event: 'warning', code: 'test', text });
  }
}
