// Days and amounts are text, and SQL never sums them. Columns that hold JSON say so.
export const HISTORY_SCHEMA: string[] = [
  `CREATE TABLE deliveries (
    id BIGINT PRIMARY KEY,
    hash TEXT,
    record TEXT NOT NULL, -- JSON
    securities TEXT -- JSON
  )`,
  "CREATE INDEX deliveries_by_hash ON deliveries (hash)",
  // The rows of a statement are a listing, which statements with the same content share.
  `CREATE TABLE listings (
    id TEXT PRIMARY KEY,
    account_id TEXT NOT NULL,
    from_day TEXT NOT NULL, -- these two span its rows and the days that it covers
    to_day TEXT NOT NULL,
    facts TEXT NOT NULL -- JSON
  )`,
  "CREATE INDEX listings_by_day ON listings (account_id, to_day)",
  `CREATE TABLE statements (
    id BIGINT PRIMARY KEY,
    delivery_id BIGINT, -- null for a row entered by hand
    account_id TEXT NOT NULL,
    listing_id TEXT, -- null when it says nothing about rows
    as_of TEXT, -- null when the bank's word is missing or cannot be true
    made TEXT NOT NULL, -- as_of, or the best guess at it
    downloaded INTEGER NOT NULL,
    holdings TEXT, -- JSON
    standing_orders TEXT, -- JSON
    open_orders TEXT -- JSON
  )`,
  "CREATE INDEX statements_by_delivery ON statements (delivery_id)",
  "CREATE INDEX statements_by_listing ON statements (listing_id)",
  "CREATE INDEX statements_by_account ON statements (account_id, made)",
  `CREATE TABLE balances (
    statement_id BIGINT NOT NULL,
    position INTEGER NOT NULL,
    account_id TEXT NOT NULL,
    type TEXT NOT NULL, -- 'running' for the end of a day, taken from its rows
    day TEXT NOT NULL,
    time_of_day TEXT,
    amount TEXT NOT NULL,
    currency TEXT,
    PRIMARY KEY (statement_id, position)
  )`,
  "CREATE INDEX balances_by_day ON balances (account_id, type, day)",
  `CREATE TABLE observations (
    id TEXT PRIMARY KEY, -- the listing's id, a hyphen and the row's position
    account_id TEXT NOT NULL,
    day TEXT NOT NULL,
    amount TEXT NOT NULL,
    external_id TEXT,
    corrects_id TEXT,
    content TEXT NOT NULL -- JSON
  )`,
  "CREATE INDEX observations_by_day ON observations (account_id, day)",
  "CREATE INDEX corrections ON observations (account_id) WHERE corrects_id IS NOT NULL",
  `CREATE TABLE transactions (
    id TEXT PRIMARY KEY,
    account_id TEXT NOT NULL,
    state TEXT NOT NULL,
    day TEXT NOT NULL,
    first_day TEXT NOT NULL, -- these two span every observation that it ever had
    last_day TEXT NOT NULL,
    place BIGINT NOT NULL, -- its order within the day
    shown TEXT NOT NULL, -- the observation that gives its text
    patch TEXT, -- JSON: fields that come from other observations
    sightings TEXT, -- JSON; null when the shown observation is the only one
    former_ids TEXT, -- JSON
    doubt TEXT -- JSON
  )`,
  "CREATE INDEX transactions_by_day ON transactions (account_id, last_day, first_day)",
  "CREATE INDEX pending_transactions ON transactions (account_id) WHERE state = 'pending'",
  "CREATE INDEX doubtful_transactions ON transactions (account_id) WHERE doubt IS NOT NULL",
  "CREATE INDEX renamed_transactions ON transactions (account_id) WHERE former_ids IS NOT NULL",
  // Two days that are matched together however far apart, such as a correction's and its target's.
  `CREATE TABLE linked_days (
    account_id TEXT NOT NULL,
    day TEXT NOT NULL,
    other_day TEXT NOT NULL,
    PRIMARY KEY (account_id, day, other_day)
  )`,
  `CREATE TABLE decisions (
    id BIGINT PRIMARY KEY,
    account_id TEXT NOT NULL,
    record TEXT NOT NULL -- JSON
  )`,
  `CREATE TABLE edits (
    transaction_id TEXT PRIMARY KEY,
    account_id TEXT NOT NULL,
    record TEXT NOT NULL -- JSON
  )`,
  `CREATE TABLE acceptances (
    id BIGINT PRIMARY KEY,
    account_id TEXT NOT NULL,
    record TEXT NOT NULL -- JSON
  )`,
];

export const HISTORY_SECOND_SCHEMA: string[] = [
  "ALTER TABLE statements ADD COLUMN typed INTEGER", // 1 for a balance that the user typed
  "ALTER TABLE transactions ADD COLUMN arbitrated INTEGER", // 1 where a question was answered without the user
  "CREATE INDEX arbitrated_transactions ON transactions (account_id) WHERE arbitrated IS NOT NULL",
  "CREATE INDEX transactions_by_date ON transactions (account_id, day)",
];
