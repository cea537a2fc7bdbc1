/** A link test's report, for a terminal. */
import { abilitiesText, failureText } from '../adapter-notes.ts';
import { finding } from '../advice.ts';
import { type LinkFigures, type LinkTestReport, SEARCH_MS } from './link-test.ts';

const OUTCOMES = {
  nobody: [
    `No other link test answered in ${SEARCH_MS / 60_000} minutes.`,
    'Run "fosam doctor --link-test" on a second computer a few metres away, at the same time.',
  ],
  broke: [
    'Another link test answered, but each link to it ended early.',
    'Move the two computers closer, and try again.',
  ],
};

export function linkTestLines(report: LinkTestReport): string[] {
  const { link, abilities, power, advertising, brokenLinks, failures, system } = report;
  const rows = [
    ...(link ? figureRows(link) : problemRows(report)),
    ['System', system],
    ['Adapter', abilities && abilitiesText(abilities)],
    ['Power', power?.dBm != null && `${power.dBm} dBm`],
    ['Advertising', advertising === 'refused' && 'refused by the adapter'],
    ['Ended early', brokenLinks > 0 && `${brokenLinks} of its links`],
    ...failures.map((failure) => ['Failure', failureText(failure)]),
  ];
  return rows.filter(([, text]) => text).map(([label, text]) => `${String(label).padEnd(13)}${text}`);
}

function problemRows({ problem, system }: LinkTestReport): string[][] {
  const { text, remedy } =
    problem === 'nobody' || problem === 'broke'
      ? { text: OUTCOMES[problem][0], remedy: OUTCOMES[problem][1] }
      : finding({ check: 'bluetooth', adapter: null, problem }, system);
  return [
    ['PROBLEM', text ?? ''],
    ['', remedy ?? ''],
  ];
}

function figureRows(link: LinkFigures): string[][] {
  const { roundTripMs: trip, dBm, terms } = link;
  const signal = (level: number | null): string => (level === null ? 'unknown' : `${level} dBm`);
  return [
    ['Sending', `${link.sentKbitPerSecond} kbit/s`],
    ['Receiving', `${link.receivedKbitPerSecond} kbit/s`],
    ['Round trip', `${trip.median} ms (from ${trip.least} to ${trip.most})`],
    ['Signal', `${signal(dBm.here)} here, ${signal(dBm.there)} there`],
    [
      'Link',
      `made in ${link.secondsToLink} s, as the ${link.role}; chunks of ${link.chunkBytes} bytes, ${link.resentChunks} sent again`,
    ],
    [
      'On the air',
      terms
        ? `${terms.phy} PHY, packets of up to ${terms.dataLength} bytes, an interval of ${terms.intervalMs} ms`
        : '',
    ],
  ];
}
