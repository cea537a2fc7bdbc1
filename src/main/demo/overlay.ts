import type { Endpoint } from '../../core/api.ts';
import type { Handlers } from '../node/context.ts';
import { dispatch } from '../node/dispatch.ts';

/** Answers the commands that `handlers` has, checked as any other, and passes the rest to `beneath`. */
export function overlay(handlers: Partial<Handlers>, beneath: Endpoint['call']): Endpoint['call'] {
  return (request) => {
    const named = typeof request === 'object' && request !== null && 'command' in request;
    const ours = named && typeof request.command === 'string' && Object.hasOwn(handlers, request.command);
    return ours ? dispatch(handlers as Handlers, request) : beneath(request);
  };
}
