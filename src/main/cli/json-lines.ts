/** `--json`: the API on stdin and stdout, one object a line. `ready` is always the first. */
import { type ApiEvent, type Endpoint, PERIODIC_EVENTS } from '../../core/api.ts';
import { answerJson, type JsonAnswer } from '../web/json-carrier.ts';
import type { Front } from './front.ts';
import { printJson } from './output.ts';

/** Far above the longest request, which is a card's 64 KiB of text with every character escaped. */
const MAX_LINE_LENGTH = 1024 * 1024;
const TOO_LONG: JsonAnswer = {
  id: null,
  ok: false,
  error: 'A request is limited to 1 MiB.',
  code: 'badRequest',
};

export function carryJsonLines(endpoint: Endpoint): Front {
  let early: ApiEvent[] | undefined = [];
  endpoint.subscribe((event) => {
    if (PERIODIC_EVENTS.includes(event.event)) return;
    if (!early) printJson(event);
    else if (event.event !== 'profile') early.push(event);
  });
  return {
    ready: (ready) => {
      printJson({ event: 'ready', ...ready });
      early?.forEach(printJson);
      early = undefined;
      readLines((line) => {
        if (line === null) printJson(TOO_LONG);
        else if (line.trim() !== '') void answerJson(endpoint, line.trim()).then(printJson);
      });
    },
    close: () => process.stdin.destroy(),
  };
}

/** A line that is too long is skipped as it streams by, and reported as null. */
function readLines(onLine: (line: string | null) => void): void {
  let partial: string | null = '';
  const extend = (text: string): string | null =>
    partial === null || partial.length + text.length > MAX_LINE_LENGTH ? null : partial + text;
  process.stdin
    .setEncoding('utf8')
    .on('data', (chunk: string) => {
      const pieces = chunk.split('\n');
      const rest = pieces.pop() ?? '';
      for (const piece of pieces) {
        onLine(extend(piece));
        partial = '';
      }
      partial = extend(rest);
    })
    .on('end', () => onLine(partial))
    .on('error', () => undefined);
}
