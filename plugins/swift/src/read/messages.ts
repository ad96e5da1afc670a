import { FormatError, heapGuard, LIMITS } from "@banking-tool/sdk";
import { type Field, isHeader } from "./fields.ts";

/** A :61: field with the text that belongs to it. */
export interface EntryFields {
  entry: Field;
  /** Its :86: fields, one to a line. */
  information?: string;
  /** Its :NS: field, which older dialects have in place of :86:. */
  nonSwift?: string;
}

/** One page of a statement, or one interim report. */
export interface Message {
  line: number;
  /** The fields that occur once, by tag without its letter; but `90C` and `90D` keep theirs. */
  fields: Map<string, Field>;
  forwardBalances: Field[];
  entries: EntryFields[];
  /** The entry that further text belongs to. After any other field, text is about the whole statement. */
  openEntry?: EntryFields;
  /** What shows where it ends: the dash that marks that, or else what comes next. */
  end: "mark" | "next message" | "end of file";
}

// Some systems turn the closing brace into a letter, or add a control character.
const END_MARK = /\n[ \t]*-(?:\}|XXX|[^\n!-~]{0,8}(?=\n|$))/;
const NEXT_MESSAGE_BEGUN = /\{1:|\n:\w{0,3}$/;

/** Gathers fields into messages, handing each over as it ends. */
export function* gatherMessages(fields: Iterable<Field>): Generator<Message> {
  let message: Message | undefined;
  let pending: Field | undefined;
  const checkHeap = heapGuard();
  for (const field of fields) {
    checkHeap();
    if (!message || !pending) message = firstMessage(field);
    else if (startsMessage(field, pending, message)) {
      yield ended(message, pending, "next message");
      message = nextMessage(field, message);
    } else add(message, pending);
    pending = field;
  }
  if (!message || !pending) throw new FormatError("bad-syntax", "this is not an MT940 or MT942 file: it has no fields");
  if (NEXT_MESSAGE_BEGUN.test(pending.value) || endsInsideAmount(pending)) throw cutOff(pending.line);
  yield ended(message, pending, "end of file");
}

export function cutOff(line: number): FormatError {
  return new FormatError("truncated", "the statement breaks off before its end. Download it again.", { line });
}

function endsInsideAmount({ tag, value }: Field): boolean {
  return /^(?:6[245]|90)/.test(tag) && !/[,.\n]/.test(value);
}

function firstMessage(field: Field): Message {
  if (field.tag < "61") return nextMessage(field);
  throw new FormatError("truncated", "the start of the statement is missing. Download it again.", { line: field.line });
}

/** Some banks leave out :20:, and some go from one closing balance straight to the next opening one. */
function startsMessage({ tag }: Field, previous: Field, message: Message): boolean {
  if (tag >= "61") return false;
  const has = (key: string): boolean => message.fields.has(key) || previous.tag.startsWith(key);
  if (!isHeader(tag)) return has("60") || has("62");
  const hasBody = message.entries.length > 0 || has("60") || has("61") || has("62");
  return hasBody || (tag === "20" && has("20")) || (tag.startsWith("25") && has("25"));
}

function nextMessage(field: Field, previous?: Message): Message {
  const account = field.tag === "20" ? undefined : previous?.fields.get("25");
  const fields = new Map(account && field.tag > "26" ? [["25", account]] : []);
  return { line: field.line, fields, forwardBalances: [], entries: [], end: "end of file" };
}

function ended(message: Message, last: Field, next: Message["end"]): Message {
  const mark = last.value.search(END_MARK);
  add(message, mark === -1 ? last : { ...last, value: last.value.slice(0, mark) });
  message.end = mark === -1 ? next : "mark";
  return message;
}

function add(message: Message, field: Field): void {
  const { tag, value } = field;
  if (tag === "86" || tag === "NS") {
    if (message.openEntry) addText(message.openEntry, tag === "86" ? "information" : "nonSwift", value);
  } else if (tag === "61") {
    // A closing balance with rows after it closes nothing.
    message.fields.delete("62");
    message.openEntry = { entry: field };
    message.entries.push(message.openEntry);
  } else {
    message.openEntry = undefined;
    if (tag === "65") message.forwardBalances.push(field);
    else message.fields.set(tag.startsWith("90") ? tag : tag.slice(0, 2), field);
  }
}

function addText(entry: EntryFields, kind: "information" | "nonSwift", text: string): void {
  const joined = entry[kind] === undefined ? text : `${entry[kind]}\n${text}`;
  if (joined.length > LIMITS.fieldLength) {
    const reason = `the row's text is longer than ${LIMITS.fieldLength} characters`;
    throw new FormatError("limit-exceeded", reason, { line: entry.entry.line });
  }
  entry[kind] = joined;
}
