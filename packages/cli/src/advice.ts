import { type BankingError, flagOf, type Remedy, remedyOf } from "@banking-tool/client";
import { instant } from "./wording.ts";

const OVERRIDES = {
  "allow-repeat": "add --allow-repeat",
  key: "give the new order a --key of its own",
  force: "add --force",
};

/** A remedy in words, with the command that carries it out. `itemId` is that of its item in `status`. */
export function adviceFor(remedy: Remedy, itemId = "ID"): string {
  switch (remedy.action) {
    case "dismiss":
      return `Once you have dealt with it, run ${command("status --dismiss", itemId)}.`;
    case "authorize":
      return `Run ${command("user authorize", remedy.user)}.`;
    case "run-attended":
      return `Run ${command("exec")} on a terminal.`;
    case "edit-user":
      return `Change ${remedy.settings.map(flagOf).join(" and ")} with ${command("user edit", remedy.user)}.`;
    case "sync":
      return `To try again, run ${remedy.user ? command("sync --user", remedy.user) : command("sync")}.`;
    case "wait":
      return `Nothing is fetched before ${instant(remedy.until)}; the first run after that tries again.`;
    case "mend-file":
      return `Mend ${remedy.line ? `line ${remedy.line} of ` : ""}${remedy.file}.`;
    case "import-file":
      return `Import it with ${command("import --account ACCOUNT", remedy.file)}, or take it away.`;
    case "visit":
      return remedy.url ? `See ${remedy.url}` : "See to it at the bank.";
    case "resume-login": {
      const ways = `${command("user password", remedy.user)} or ${command("user resume", remedy.user)}`;
      return `Nothing more is sent until you run ${ways}.`;
    }
    case "start-scheduler":
      return `Is \`daemon\` or \`schedule run\` running? See ${command("schedule install")}.`;
    case "store-secret":
      return `To store it, run ${command("user password", remedy.user)}.`;
    case "add-source":
      return "Add one with `user add` or `account add`.";
    case "assign-user":
      return "Give it one with `account edit --user`, or bring its statements with `import`.";
    case "check-clock":
      return `Set the clock right; the next ${command("schedule run")} then goes on.`;
    case "mend-schedule":
      return `Mend the cause, or drop it with ${command("schedule remove", remedy.schedule)}.`;
    case "mend-settings":
      return "Mend config.yaml, or what it names.";
    case "resolve-payment":
      return `Look at the bank, then run ${command(`jobs resolve ${remedy.jobId} --sent`)} or \`--not-sent\`.`;
    case "run-or-cancel-job":
      return `Send it with ${command("exec", remedy.jobId)}, or drop it with ${command("jobs cancel", remedy.jobId)}.`;
    case "resolve-batch":
      return `Ask the bank which payments it left out, and name them: ${command(`jobs resolve ${remedy.jobId} --not-sent --payment NAME`)}.`;
    case "order-again":
      return `See ${command("payments --job", remedy.jobId)}. ${adviceFor({ action: "dismiss" }, itemId)}`;
    case "check-payee":
      return `Check name and IBAN with the payee, then release or withdraw the order at the bank. ${adviceFor({ action: "dismiss" }, itemId)}`;
    case "withdraw-order":
      return `Withdraw it at the bank if it is there, and delete its file if it has one. Then run ${command(`jobs resolve ${remedy.jobId} --not-sent`)}.`;
    case "replace-order":
      return `${howToReplace(remedy)} If you mean to pay twice, ${OVERRIDES[remedy.override]}.`.trimStart();
    case "confirm-restore":
      return `Look at the bank, then confirm with ${command("status --dismiss", remedy.itemId)}.`;
    case "review":
      return `Run ${command("review")}.`;
    case "merge-accounts":
      return `If so, run ${command(`account merge id:${remedy.fromAccountId} id:${remedy.intoAccountId}`)}; else ${command("status --dismiss", itemId)}.`;
    case "reread-import":
      return `If that import is the wrong one, import its file again, or run ${command("imports undo", remedy.importId)}.`;
    case "import-or-accept":
      return `Import what is missing, or accept it with ${command("check --accept")}.`;
    case "fetch-statement":
      return remedy.url ? "Download one, and import it." : "Run `sync`, or import a statement.";
    default:
      // The compiler proves the list complete, but a plugin may be newer than this program.
      remedy satisfies never;
      return adviceFor({ action: "dismiss" }, itemId);
  }
}

function howToReplace({ jobId, status, override }: Extract<Remedy, { action: "replace-order" }>): string {
  // Only a batch has anything to leave out.
  if (status === "done") return override === "allow-repeat" ? "Leave out what it has paid." : "";
  if (status === "waiting") return `To replace it, first run ${command("jobs cancel", jobId)}.`;
  const first =
    status === "pending"
      ? "withdraw it at the bank if it is there, delete its file if it has one"
      : "make sure that the bank lacks it";
  return `To replace it, first ${first}, and run ${command(`jobs resolve ${jobId} --not-sent`)}.`;
}

/** For errors whose code says it all: the command that helps. */
const HINTS: Record<string, string> = {
  "unknown-profile": `${command("plugins")} lists them.`,
  "no-such-job": `${command("jobs list")} shows them.`,
  "no-such-payment": `${command("payments --json")} shows them.`,
  "no-such-user": `${command("user list")} shows them.`,
  "no-such-item": `${command("status")} shows the ids.`,
  "no-such-schedule": `${command("schedule list")} shows them.`,
  "no-such-import": `${command("imports list")} shows them.`,
  "no-such-transaction": `${command("listtrans --history --json")} shows the ids.`,
  "not-under-review": `${command("review")} lists those that are.`,
  "not-manual": `${command("imports undo")} withdraws a delivery.`,
  "user-exists": "Change it with `user edit`.",
  "already-shared": "Use `backup` and `restore`.",
};

/** An error's message, with what to do about it. */
export function explain(error: BankingError): string {
  const hint = HINTS[error.code];
  return hint ? `${error.message} ${hint}` : withAdvice(error.message, remedyOf(error));
}

export function withAdvice(message: string, remedy: Remedy | undefined): string {
  return remedy ? `${message} ${adviceFor(remedy)}` : message;
}

/** A command that can be pasted into a shell, whatever the names in it hold. */
function command(words: string, ...names: string[]): string {
  const quoted = names.map((name) => (/^[\w./:@+=,-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`));
  return `\`${["banking-tool", words, ...quoted].join(" ")}\``;
}
