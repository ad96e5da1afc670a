import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { shared } from "./outside.ts";

const ANONYMOUS = "+9999999999+";
const EMPTY_LIST = "HIRMG:2:2+3060::Hinweise.'HIRMS:3:2:3+3010::Nicht aufgezeichnet.'";
const UNRECORDED = { HKEND: "HIRMG:2:2+0100::Dialog beendet.'", HKSPA: EMPTY_LIST, HKTAB: EMPTY_LIST };

/** The types of a request's segments by their numbers. */
function segmentsOf(request) {
  return new Map(
    [...request.matchAll(/(?<=^|['@])([HD]K[A-Z]{3}):(\d+):\d/g)].map(([, type, number]) => [number, type]),
  );
}

/** What a request is for, whatever the order of its segments and whether it offers to give a TAN. */
function purposeOf(request) {
  const types = [...segmentsOf(request).values()].filter((type) => type !== "HKTAN").sort();
  const process = /HKTAN:\d+:\d\+(2|S|4\+HKTAB)/.exec(request)?.[1];
  return [...types, process, request.includes(ANONYMOUS) && "anonymous"].filter(Boolean).join(" ");
}

function renumbered(reply, recorded, request) {
  const numbers = new Map([...segmentsOf(request)].map(([number, type]) => [type, number]));
  const types = segmentsOf(recorded);
  return reply.replace(
    /(?<=^|['@])(HI[A-Z]{3}:\d+:\d+:)(\d)(?=\+)/g,
    (_, head, old) => head + (numbers.get(types.get(old)) ?? old),
  );
}

function wrapped(reply) {
  if (reply.startsWith("HNHBK")) return reply;
  const rest = `+300+REPLAY+1'HNVSK:998:3+PIN:1+998'HNVSD:999:1+@${reply.length}@${reply}'HNHBS:9:1+1'`;
  return `HNHBK:1:3+${String(22 + rest.length).padStart(12, "0")}${rest}`;
}

/** Answers on loopback as the bank of a recorded dialogue did, by the type of each order. */
export async function startReplay(name, count, change = (reply) => reply) {
  const read = (index, side) =>
    readFileSync(shared("fints", name, `${String(index + 1).padStart(2, "0")}-${side}.txt`), "latin1");
  const exchanges = Array.from({ length: count }, (_, index) => ({
    request: read(index, "request"),
    reply: read(index, "reply"),
  }));
  const requests = [];
  const used = new Set();
  let next = 0;

  function answer(request) {
    const purpose = purposeOf(request);
    if (purpose.includes("HKIDN")) next = 0;
    const index = exchanges.findIndex((exchange, at) => at >= next && purposeOf(exchange.request) === purpose);
    if (index === -1) return UNRECORDED[purpose.split(" ")[0]];
    used.add(index);
    next = index + 1;
    return renumbered(change(exchanges[index].reply), exchanges[index].request, request);
  }

  const server = createServer(async (incoming, response) => {
    const request = Buffer.from(Buffer.concat(await incoming.toArray()).toString(), "base64").toString("latin1");
    requests.push(request);
    const reply = answer(request);
    if (reply === undefined) response.writeHead(400).end();
    else response.end(Buffer.from(wrapped(reply), "latin1").toString("base64"));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    exchanges,
    requests,
    /** The recorded orders that were never asked for, apart from logouts and the optional anonymous dialogue. */
    unused: () =>
      exchanges
        .filter((_, index) => !used.has(index))
        .map(({ request }) => purposeOf(request))
        .filter((purpose) => !/HKEND|anonymous/.test(purpose)),
  };
}
