import { isBankingError, quote, toAmount } from "@banking-tool/sdk";
import { GROUP_REFERENCE } from "./match.ts";
import { type AccountRule, type Changes, CLEARABLE, type Rule, type Rules, type SplitPart } from "./model.ts";
import { groupsOf, readMatch, summaryOf } from "./parse-match.ts";
import { checkSplit } from "./split.ts";
import { YamlReader } from "./yaml-reader.ts";

/** Reads a text that may refer to captured groups. */
type ReadText = (node: unknown, what: string) => string;

/** Throws a `FormatError` with the line of the first mistake and its likely fix. */
export function parseRules(text: string, file: string): Rules {
  const yaml = new YamlReader(text, file);
  const top = yaml.fields(yaml.root, "a rules file", ["rules", "accounts", "module", "cleanPayees"]);
  const accounts = yaml.pairs(top.get("accounts"), "accounts", '"1001": Assets:Bank:Checking');
  const module = top.get("module");
  return {
    file,
    accounts: accounts.map(([key, value]) => readAccount(yaml, yaml.text(key, "an account"), value)),
    rules: yaml.items(top.get("rules")).map((node) => readRule(yaml, node)),
    cleanPayees: top.has("cleanPayees") && yaml.switch(top.get("cleanPayees"), "cleanPayees"),
    module: yaml.isEmpty(module)
      ? undefined
      : { path: yaml.text(module, "module"), name: "module", line: yaml.lineOf(module) },
  };
}

function readAccount(yaml: YamlReader, key: string, node: unknown): AccountRule {
  if (yaml.isEmpty(node)) yaml.fail(node, `account ${quote(key)} has no name. Give one like Assets:Bank:Checking.`);
  if (!yaml.isMap(node)) return { key, name: yaml.text(node, "an account's name") };
  const account: AccountRule = { key };
  for (const [field, value] of yaml.fields(node, "an account", ["name", "opening"])) {
    const text = yaml.text(value, field);
    if (field === "name") account.name = text || undefined;
    else account.opening = toAmount(text) ?? yaml.fail(value, `${quote(text)} is no amount. Write it like 1250.00.`);
  }
  return account;
}

function readRule(yaml: YamlReader, node: unknown): Rule {
  const fields = yaml.fields(node, "a rule", ["match", "set", "clear", "split", "skip", "stop", "name"]);
  if (yaml.isEmpty(fields.get("match"))) {
    yaml.fail(node, 'this rule has no match. Add "match: { payee: ... }", or "match: {}" for every row.');
  }
  const match = readMatch(yaml, fields.get("match"));
  const readText = textReader(yaml, groupsOf(match));
  const cleared = yaml.items(fields.get("clear")).map((item) => [yaml.choice(item, "clear", CLEARABLE), null]);
  const changes: Changes[] = [
    Object.fromEntries(cleared),
    readSet(yaml, fields.get("set"), readText),
    fields.has("split") ? { split: readSplit(yaml, fields.get("split"), readText) } : {},
    fields.has("skip") ? { skip: yaml.switch(fields.get("skip"), "skip") } : {},
  ].filter((each) => Object.keys(each).length > 0);
  const stop = fields.has("stop") && yaml.switch(fields.get("stop"), "stop");
  if (changes.length === 0 && !stop) {
    yaml.fail(node, 'this rule does nothing. Add "set: { category: ... }" under "match", with no "-" before it.');
  }
  const name = fields.has("name") ? yaml.text(fields.get("name"), "name") : summaryOf(match);
  return { line: yaml.lineOf(node), name, match, changes, stop };
}

function textReader(yaml: YamlReader, groups: ReadonlySet<string>): ReadText {
  return (node, what) => {
    const text = yaml.text(node, what);
    for (const [reference, number, name] of text.matchAll(GROUP_REFERENCE)) {
      const group = number ?? name;
      if (group === undefined || groups.has(group)) continue;
      yaml.fail(
        node,
        `the match captures no ${reference}. Put (brackets) in a /regular expression/, or write $$ for a dollar sign.`,
      );
    }
    return text;
  };
}

function readSet(yaml: YamlReader, node: unknown, readText: ReadText): Changes {
  const changes: Changes = {};
  for (const [field, value] of yaml.fields(node, "set", [...CLEARABLE, "transfer", "skip", "split"])) {
    if (field === "transfer" || field === "skip") changes[field] = yaml.switch(value, field);
    else if (field === "split") changes.split = readSplit(yaml, value, readText);
    else if (yaml.isEmpty(value)) changes[field] = null;
    else if (field === "tags" || field === "links") {
      const items = yaml.items(value).map((item) => readText(item, field));
      changes[field] = items.length > 0 ? items : null;
    } else changes[field] = readText(value, field);
  }
  return changes;
}

function readSplit(yaml: YamlReader, node: unknown, readText: ReadText): SplitPart[] {
  const parts = yaml.items(node).map((item): SplitPart => {
    const fields = yaml.fields(item, "a part of a split", ["category", "amount", "column", "share"]);
    if (yaml.isEmpty(fields.get("category"))) yaml.fail(item, 'this part has no category. Add "category: ...".');
    const [amount, column, share] = (["amount", "column", "share"] as const).map((key) =>
      fields.has(key) ? yaml.text(fields.get(key), key) : undefined,
    );
    return { category: readText(fields.get("category"), "category"), amount, column, share };
  });
  try {
    checkSplit(parts);
  } catch (error) {
    if (isBankingError(error)) yaml.fail(node, error.message);
    throw error;
  }
  return parts;
}
