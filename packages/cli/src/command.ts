import { Command, type Option } from "commander";
import { exitCodeOf } from "./exit.ts";
import type { GlobalOptions } from "./global-options.ts";
import { Messages } from "./messages.ts";
import { Session } from "./session.ts";

export interface CommandSpec<Options, Args extends unknown[]> {
  /** With its arguments, as in `show <id>` or `import [files...]`. */
  usage: string;
  summary: string;
  /** More for the command's own help. */
  details?: string;
  options?: Option[];
  /** Whole command lines without the program's name. */
  examples: string[];
  run(session: Session, options: Options, ...args: Args): Promise<void>;
}

/** A command whose errors become messages and an exit code. */
export function defineCommand<Options = object, Args extends unknown[] = []>(
  spec: CommandSpec<Options, Args>,
): Command {
  const [name = "", ...args] = spec.usage.split(" ");
  const command = new Command(name)
    .summary(spec.summary)
    .description([spec.summary, spec.details].filter(Boolean).join("\n\n"));
  for (const argument of args) command.argument(argument);
  for (const option of spec.options ?? []) command.addOption(option);
  addExamples(command, spec.examples);
  return command.action(async () => {
    const options = command.optsWithGlobals<Options & GlobalOptions>();
    process.exitCode = await inSession(options, (session) =>
      spec.run(session, options, ...(command.processedArgs as Args)),
    );
  });
}

/** A command that only holds others, as `user` holds `user add`. */
export function defineGroup(name: string, summary: string, commands: readonly Command[]): Command {
  const group = new Command(name).description(summary);
  for (const command of commands) group.addCommand(command);
  addExamples(
    group,
    commands.flatMap((command) => examplesOf.get(command)?.slice(0, 1) ?? []),
  );
  return group;
}

const examplesOf = new WeakMap<Command, string[]>();

function addExamples(command: Command, examples: string[]): void {
  examplesOf.set(command, examples);
  command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  banking-tool ${line}`).join("\n")}`);
}

async function inSession(globals: GlobalOptions, work: (session: Session) => Promise<void>): Promise<number> {
  let session: Session;
  try {
    session = new Session(globals);
  } catch (error) {
    new Messages(false).error((error as Error).message);
    return exitCodeOf(error);
  }
  await work(session).catch((error: unknown) => session.fail(error));
  return session.close();
}
