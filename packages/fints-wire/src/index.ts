export { decodeBody, encodeBody, type Message, readMessage, type Signer, writeMessage } from "./message.ts";
export { parseSegments } from "./parse.ts";
export { type Draft, draft, type Element, type Field, Segment } from "./segment.ts";
export { readAmount, readCount, readSignedAmount, writeAmount, writeDay, writeSignedAmount } from "./values.ts";
export { escapeText, writeSegments } from "./write.ts";
