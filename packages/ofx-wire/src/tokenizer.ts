import { FormatError, LIMITS } from "@banking-tool/sdk";
import { unescapeValue } from "./escaping.ts";

export type Token = "start" | "end" | "empty" | "eof";

type TagTest = (name: string) => boolean;

const LINE_FEED = 10;
const SPACE = 32;
const AMPERSAND = 38;
const SLASH = 47;
const LESS_THAN = 60;
const GREATER_THAN = 62;
const NO_BREAK_SPACE = 160;

const CDATA = "<![CDATA[";
const NAME_SLOTS = 4096;
// A longer name's number would be rounded.
const EXACT_NAME_LENGTH = 9;
const ANY_TAG = /<(\/?)(?:[a-z][\w.-]{0,64}:)?([a-z][\w.-]*)(?:\s+[a-z][\w.:-]*\s*=[^<>]*?|\s*)(\/?)>/iy;

/**
 * Steps through the tags of SGML or XML. It keeps the current tag in its own fields, since a big file
 * has millions. A `<` that starts no tag is text, as banks that escape nothing mean it.
 */
export class Tokenizer {
  /** The current tag's name, in capitals. */
  name = "";
  /** The line of the current tag. */
  tagLine = 1;
  /** The text between the previous tag and this one, trimmed and unescaped. */
  textBefore = "";
  position: number;
  line: number;
  private readonly source: string;
  private readonly names = new Array<string>(NAME_SLOTS).fill("");
  /** Each of those names read as a number in base 44, which is quicker to compare than its letters. */
  private readonly numbers = new Float64Array(NAME_SLOTS);
  private hasReference = false;

  constructor(source: string, position: number, line: number) {
    this.source = source;
    this.position = position;
    this.line = line;
  }

  next(): Token {
    const start = this.position;
    const text = this.trimmedText();
    this.tagLine = this.line;
    this.textBefore = text;
    const token = this.plainTag() ?? this.unusualTag(start);
    this.checkLength(this.textBefore.length);
    return token;
  }

  /** Like `next`, but the tags that `isText` picks by their name are part of the text. */
  nextExcept(isText: TagTest): Token {
    const start = this.position;
    this.trimmedText();
    return this.unusualTag(start, isText);
  }

  /** Moves to the next `<`. */
  private trimmedText(): string {
    const { source } = this;
    let first = -1;
    let last = -1;
    let at = this.position;
    this.hasReference = false;
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code === LESS_THAN) break;
      if (code > SPACE && code !== NO_BREAK_SPACE) {
        if (first < 0) first = at;
        last = at;
        if (code === AMPERSAND) this.hasReference = true;
      } else if (code === LINE_FEED) this.line++;
    }
    this.position = at;
    if (first < 0) return "";
    this.checkLength(last - first);
    const text = source.slice(first, last + 1);
    return this.hasReference ? unescapeValue(text).trim() : text;
  }

  /** Nearly every tag is just capitals and digits. Each such name is cut from the source only once. */
  private plainTag(): Token | undefined {
    const { source } = this;
    const isEnd = source.charCodeAt(this.position + 1) === SLASH;
    const start = this.position + (isEnd ? 2 : 1);
    let slot = 0;
    let number = 0;
    let at = start;
    let code = source.charCodeAt(at);
    while ((code >= 65 && code <= 90) || (code >= 48 && code <= 57 && at > start)) {
      slot = (slot * 31 + code) & (NAME_SLOTS - 1);
      number = number * 44 + code - 47;
      code = source.charCodeAt(++at);
    }
    if (code !== GREATER_THAN || at === start) return undefined;
    let name = this.names[slot] ?? "";
    const isShort = at - start <= EXACT_NAME_LENGTH;
    if (isShort ? this.numbers[slot] !== number : name.length !== at - start || !source.startsWith(name, start)) {
      this.checkLength(at - start);
      name = interned(source.slice(start, at));
      this.names[slot] = name;
      this.numbers[slot] = number;
    }
    this.name = name;
    this.position = at + 1;
    return isEnd ? "end" : "start";
  }

  /** Reads on through comments, CDATA and stray `<`, gathering the text again from `textStart`. */
  private unusualTag(textStart: number, isText?: TagTest): Token {
    let text = unescapeValue(this.source.slice(textStart, this.position));
    for (;;) {
      this.tagLine = this.line;
      const token = this.position < this.source.length ? this.anyTag(isText) : "eof";
      if (token) {
        this.textBefore = text.trim();
        return token;
      }
      text += this.markupAsText();
      const next = this.source.indexOf("<", this.position);
      text += unescapeValue(this.take(next < 0 ? this.source.length : next));
      this.checkLength(text.length);
    }
  }

  private anyTag(isText?: TagTest): Token | undefined {
    ANY_TAG.lastIndex = this.position;
    const match = ANY_TAG.exec(this.source);
    if (!match) return undefined;
    this.checkLength(match[0].length);
    const name = (match[2] ?? "").toUpperCase();
    if (isText?.(name)) return undefined;
    this.name = name;
    this.take(ANY_TAG.lastIndex);
    return match[1] ? "end" : match[3] ? "empty" : "start";
  }

  private markupAsText(): string {
    const opens = (mark: string): boolean =>
      this.source.slice(this.position, this.position + mark.length).toUpperCase() === mark;
    if (opens(CDATA)) return this.takeThrough("]]>").slice(CDATA.length, -3);
    if (opens("<!ENTITY")) throw entitiesRefused(this.line);
    if (opens("<!--")) this.takeThrough("-->");
    else if (opens("<?XML") || opens("<?OFX")) this.takeThrough(">");
    else return this.take(this.position + 1);
    return "";
  }

  private takeThrough(mark: string): string {
    const end = this.source.indexOf(mark, this.position);
    return this.take(end < 0 ? this.source.length : end + mark.length);
  }

  private take(end: number): string {
    const start = this.position;
    for (; this.position < end; this.position++) {
      if (this.source.charCodeAt(this.position) === LINE_FEED) this.line++;
    }
    return this.source.slice(start, end);
  }

  private checkLength(length: number): void {
    if (length <= LIMITS.fieldLength) return;
    const reason = `a value or tag is longer than the limit of ${LIMITS.fieldLength} characters`;
    throw new FormatError("limit-exceeded", reason, { line: this.tagLine });
  }
}

/** V8 keeps one copy of each property name, and compares such strings by their address. */
function interned(name: string): string {
  return Object.keys({ [name]: true })[0] ?? name;
}

export function entitiesRefused(line: number): FormatError {
  const reason = "the document's DOCTYPE declares entities, which no bank does and which are unsafe to read";
  return new FormatError("entities-refused", reason, { line });
}
