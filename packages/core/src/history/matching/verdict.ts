/** What two rows are taken for. With `review`, one of them waits for the user or for a balance. */
export type Verdict = "one" | "two" | "review";

/**
 * `forbids` outweighs everything, and `proves` all the rest. `shows` makes two rows one unless
 * something `doubts` it. `hints` is enough for a question only. With nothing for it, they are two.
 */
type Weight = "forbids" | "proves" | "shows" | "hints" | "doubts";

/** All that can be said for and against two rows being one transaction. */
const WEIGHTS = {
  "other-currency": "forbids",
  "other-counterparty": "forbids",
  "other-end-to-end-id": "forbids",
  "other-cheque": "forbids",
  "other-instalment": "forbids",
  "other-card-holder": "forbids",
  /** One file opens with the balance with which the other closes. */
  "balances-follow": "forbids",
  /** The bank had withdrawn one before it listed the other. */
  withdrawn: "forbids",
  /** Its own source has dropped one of them, so that it is a card hold, and has another date in no other. */
  dropped: "forbids",
  /** One file goes on where the other stops: it leaves out that one's other rows. */
  "file-goes-on": "forbids",
  /** Two intraday reports, of which the later lists only what is new. */
  "report-goes-on": "forbids",
  /** Their names differ, and the later file shows what became of the earlier row. */
  "told-apart": "forbids",
  /** The user has said that they are two. */
  "kept-apart": "forbids",

  /** A bank id, an end-to-end id or a cheque number. */
  "same-reference": "proves",
  "same-balance-after": "proves",
  /** A file whose balances account for all its rows lists just one of the two. */
  "balances-leave-no-room": "proves",
  /** Two sources agree in the dates and amounts of many rows, which they merely name differently. */
  "sums-agree": "proves",

  /** Both files deliver that day. */
  "day-repeated": "shows",
  /** A list of all that is pending, or an intraday report that starts over. */
  "list-repeated": "shows",
  /** A source that is complete for those days has no other row that this one could be. */
  "no-other-place": "shows",
  /** An intraday report's row, and the statement that books it. */
  "report-booked": "shows",
  /** A later file delivers the row's day without it, and has a new row of that payee. */
  "hold-replaced": "shows",
  /** The bank's row, for one that the user entered under that name. */
  "entry-booked": "shows",

  /** A later file may have delivered the row's day without it, and has what looks like its booking. */
  "hold-may-be-replaced": "hints",
  /** Nothing tells whether one file repeats the other's day or goes on from it. */
  "files-touch": "hints",
  /** A file listed it ahead of its day, and a later one has its like on another. */
  "scheduled-may-move": "hints",
  /** The bank's row has the name of one that the user entered, and a tip on top. */
  "entry-with-tip": "hints",
  /** They lie on either side of a file's edge, in sources that may date differently. */
  "across-edge": "hints",

  "unrelated-names": "doubts",
  /** The names share a part, where many people pay that amount. */
  "partly-same-name": "doubts",
  /** A third file seems to repeat both, but they stand in card statements that follow on each other. */
  "statements-follow": "doubts",
  /** A bank may give old rows the number of a new card. */
  "other-card-number": "doubts",
  "several-candidates": "doubts",
} as const satisfies Record<string, Weight>;

export type Evidence = keyof typeof WEIGHTS;

/** The one place that decides. */
export function verdictOf(evidence: readonly Evidence[]): Verdict {
  const has = (weight: Weight): boolean => evidence.some((piece) => WEIGHTS[piece] === weight);
  if (has("forbids")) return "two";
  if (has("proves")) return "one";
  if (has("shows")) return has("doubts") ? "review" : "one";
  return has("hints") ? "review" : "two";
}
