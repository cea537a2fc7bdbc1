/** The flood's timers and bounds. Only `ANNOUNCE_WINDOW` and `SILENCE_MS` concern other implementations. */

/** New packets are announced together on this beat, our own among them. */
export const BATCH_MS = 100;
/** How often stalls, silence and expiry are looked for. */
export const TIMEOUT_CHECK_MS = 1_000;
/** Votes drift by up to this either way, so that two neighbours cannot keep swapping clocks in step. */
export const VOTE_JITTER_MS = 250;

/** Where either end holds no more of a range than this, listing it is cheaper than dividing it. */
export const LISTED_AT_ONCE = 12;

/** On a new link of version 1, one end hears the other's ids first, so as not to list them back. It waits this long… */
export const LISTEN_FIRST_MS = 500;
/** …and only if it holds more packets than this. */
export const LISTEN_FIRST_PACKETS = 32;

/** A neighbour that misses three beacons has left. */
export const SILENCE_MS = 16_000;
/** A request goes to another holder when the first has delivered nothing for this long… */
export const STALL_MS = 2_000;
/** …or has delivered only other packets for this long. */
export const SLOW_MS = 8_000;
/** A packet that is arriving this fast counts as being delivered. The largest then takes 32 s. */
export const SLOWEST_BYTES_PER_SECOND = 512;
/** On a busy radio a stall takes longer to call, and a beacon may be older, by up to this. */
export const MAX_LAG_MS = 3_000;
/** After stalling, a neighbour loses its requests to any other holder for this long. */
export const DISTRUST_MS = 30_000;
/** A neighbour that delivers nothing that it announced, or reads nothing, is dropped after this long. */
export const GIVE_UP_MS = 30_000;

/** Ids announced on a link and not yet settled or delivered… */
export const ANNOUNCE_WINDOW = 2_048;
/** …of which the backlog and the surplus may use only so many, so that a fresh packet always finds room. */
export const BACKLOG_WINDOW = (3 * ANNOUNCE_WINDOW) / 4;
export const SURPLUS_WINDOW = ANNOUNCE_WINDOW / 2;
/** Requests open on a link in each direction, at about 200 bytes each: a window, and as much re-asked. */
export const MAX_OPEN_REQUESTS = 2 * ANNOUNCE_WINDOW;
/** Packets wanted from all links together, at about 250 bytes each. */
export const MAX_WANTS = 65_536;
/** How many requests are open on a link. */
export const PIPELINE_DEPTH = { first: 8, least: 2, most: 1_024 } as const;
/** An answer has queued if it took this much longer than the link's quickest… */
export const QUEUEING_MS = 500;
/** …which distance alone can make this slow. */
export const FAR_LINK_MS = 1_000;
/** Keeps a frame of ids at 4 KiB, so that it never delays a beacon by much. */
export const MAX_IDS_PER_FRAME = 256;

/** The paper's crowd writes 21 small packets a second. A link that sustains the bytes of 100 is flooding… */
export const FAIR_BYTES_PER_SECOND = 100 * 512;
/** …once it is this far ahead of that rate. A new link has saved nothing yet… */
export const FAIR_BURST_BYTES = 500 * 512;
/** …and for this long draws on one reserve of that size, which all new links share… */
export const NEWCOMER_MS = 5_000;
/** …and which fills at this rate. */
export const RESERVE_BYTES_PER_SECOND = FAIR_BYTES_PER_SECOND / 10;
/** A backlog leaves this much of either. */
export const SPARED_FOR_FRESH_BYTES = 64 * 512;

/** A full store is shared out among periods of this length, by when the packets came. */
export const SHARE_PERIOD_MS = 30_000;
/** Each of the last two periods may hold this much of the store beyond its share. */
export const RECENT_SHARE = 1 / 8;
/** Sources that brought no more than this in a period are not told apart. */
export const MODEST_BYTES = 64 * 1024;
/** A store that is less full than this takes back whatever it evicted. */
export const NEARLY_FULL = 3 / 4;

/** Evicted ids that are remembered, so as not to fetch them again: twice this many, at 70 bytes each. */
export const EVICTED_GENERATION = 32_768;

/** What holding a packet costs beside its bytes. It counts towards the store's limit, which thus bounds memory. */
export const BOOKKEEPING_BYTES = 768;
