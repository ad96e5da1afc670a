import type { BankingError, QueryJob, Results } from "@banking-tool/sdk";
import type { Message, MessageSet } from "./messages.ts";
import { messageSetOf } from "./payments/kinds.ts";
import { syncMessage } from "./payments/synchronise.ts";
import type { Reply } from "./reply.ts";
import { urlFor } from "./routes.ts";
import { completeSecurities } from "./securities.ts";
import type { Session } from "./session.ts";
import { standingOrderKinds, takeStandingOrders } from "./standing-orders.ts";
import { pairReplies } from "./statement-pairing.ts";
import { planStatements, type StatementQuery } from "./statement-plan.ts";
import { takeStatement } from "./statement-reply.ts";
import { asBankingError } from "./status.ts";

/** What came back for each message set: the reply to its file, or why there is none. */
type Answers = Map<MessageSet, Reply | BankingError>;

/** Answers all of a login's queries with one request, or one for each address that the profile names. */
export async function runQueries(session: Session, jobs: readonly QueryJob[], results: Results): Promise<void> {
  const { login } = session;
  const statements = planStatements(
    login,
    jobs.filter((job) => job.type !== "standing-orders"),
  );
  const listings = jobs.filter((job) => job.type === "standing-orders");
  const accounts = [...new Map(listings.map(({ account }) => [account.id, account])).values()];
  const refreshes = accounts.flatMap((account) =>
    standingOrderKinds(login, account).map((kind) => syncMessage(login, kind, account, "REFRESH")),
  );
  const answers = await askAll(session, [...statements.map((query) => query.message), ...refreshes]);

  for (const answer of new Set(answers.values())) {
    const asked = statements.filter((query) => answers.get(query.message.set) === answer);
    if (!(answer instanceof Error)) takeStatements(session, asked, answer, results);
    else
      for (const job of asked.flatMap((query) => query.jobs))
        results.settle(job, { status: "rejected", error: answer });
  }
  for (const account of accounts) {
    const query = { account, jobs: listings.filter((job) => job.account.id === account.id) };
    takeStandingOrders(session, query, (kind) => replyFor(answers, messageSetOf(kind))?.root, results);
  }
  await completeSecurities(session, results.context);
}

async function askAll(session: Session, messages: readonly Message[]): Promise<Answers> {
  const { login } = session;
  const files = new Map<string, Message[]>();
  for (const message of messages) {
    const url = await urlFor(login, message.set);
    files.set(url, [...(files.get(url) ?? []), message]);
  }
  const answers: Answers = new Map();
  for (const [url, file] of files) {
    login.host.progress(`Asking ${new URL(url).host}`);
    const answer = await session.ask(url, file).catch(asBankingError);
    for (const { set } of file) answers.set(set, answer);
  }
  return answers;
}

function replyFor(answers: Answers, set: MessageSet): Reply | undefined {
  const answer = answers.get(set);
  if (answer instanceof Error) throw answer;
  return answer;
}

function takeStatements(session: Session, queries: readonly StatementQuery[], reply: Reply, results: Results): void {
  const { context } = results;
  const pairs = pairReplies(session.login, queries, reply.replies);
  for (const query of queries) takeStatement(session, query, pairs.get(query), results);
  const paired = new Set(pairs.values());
  const unasked = reply.replies.flatMap((one) =>
    one.statement && !paired.has(one) ? (one.statement.accountNumber ?? "unnamed") : [],
  );
  if (unasked.length > 0)
    context.warnings.push(`Statements that were not asked for were left out: account ${unasked.join(", ")}`);
  if (reply.signOn.code > 1)
    context.warnings.push(`The bank remarks on ${session.login.label}: ${reply.signOn.description}`);
  context.warnings = context.warnings.concat(reply.warnings);
  context.securities = context.securities.concat(reply.securities);
}
