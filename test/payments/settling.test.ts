import { describe, expect, it } from "vitest";
import { CLUB_IBAN, camt, MEMBERS, openClub, pain002 } from "../support/club.ts";
import { bothStores } from "../support/postgres.ts";

/** The dues as sent, with what the bank may say of them. */
async function collected(options, changes) {
  const club = await openClub(options);
  const job = await club.send(changes);
  const { reference, payments } = job.order;
  const ids = payments.map(({ endToEndId }) => endToEndId);
  const booked = (amount, more) => camt(club.day(), [{ amount, batch: reference, ...more }]);
  return {
    ...club,
    job,
    reference,
    ids,
    booked,
    rejected: (index) => pain002(reference, "", [[ids[index], "RJCT", "AM04"]]),
    returned: (index, reason) => camt(club.day(), [{ amount: "-48.00", id: ids[index], reason }]),
    jobStatus: async () => (await club.banking.queue.get(job.id)).status,
  };
}

const permutations = (items) =>
  items.length <= 1
    ? [items]
    : items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

describe("a batch with one rejection", () => {
  const gross = permutations(["rejection", "gross", "return"]).map((order) => [order.join(", "), "returned"]);
  const rest = ["rejection, net", "net, rejection", "rejection, gross", "listed, rejection"];

  it.each([...gross, ...rest.map((order) => [order, "rejected"])])("is finished by %s", async (order, status) => {
    const club = await collected();
    const files = {
      rejection: club.rejected(1),
      gross: club.booked("135.00"),
      net: club.booked("90.00"),
      listed: club.booked("135.00", { items: club.ids.map((id) => ({ amount: "45.00", id })) }),
      return: club.returned(1, "AM04"),
    };
    for (const name of order.split(", ")) await club.receive(files[name]);
    expect([await club.statuses(), await club.jobStatus()]).toEqual([["paid", status, "paid"], "done"]);
    expect(await club.items()).toMatchObject([
      { message: expect.stringMatching(/45.00 EUR from Jan Jung.*K-2.*AM04/) },
    ]);
  });
});

describe.each(bothStores())("on $store", ({ it, database }) => {
  it("each return has its own item, reason and trail, and archiving hides only those that were seen", async () => {
    const club = await collected({ database: await database() });
    for (const file of [club.booked("135.00"), club.returned(1, "AM04"), club.returned(2, "MD06")])
      await club.receive(file);
    const [ida, jan, kim] = await club.banking.payments.list();
    expect([ida, jan, kim]).toMatchObject([
      { name: "Ida Imhof", status: "paid", reason: null },
      {
        jobId: "1",
        iban: MEMBERS[1].party.iban,
        amount: "45.00",
        mandateId: "K-2",
        reason: "AM04: insufficient funds",
      },
      { status: "returned", reason: expect.stringContaining("MD06") },
    ]);
    expect(kim.trail.map(({ reason }) => reason).join("\n")).toMatch(
      /waiting.*pending.*batch was booked.*returned.*MD06/s,
    );
    expect(JSON.stringify(ida.trail)).not.toContain("returned");
    const [first, second] = await club.items();
    expect([first.message, second.message]).toEqual([expect.stringContaining("Jan"), expect.stringContaining("Kim")]);
    await club.banking.attention.dismiss(first.id);
    expect(await club.items()).toEqual([second]);
    await club.banking.queue.archive("1");
    await club.receive(club.returned(0, "MD06"));
    expect(await club.items()).toMatchObject([{ message: expect.stringContaining("Ida") }]);
  });
});

describe("a batch booked as one row", () => {
  const mt940 = ({ day, reference }, amount) => {
    const date = day().replaceAll("-", "").slice(2);
    const row = `:61:${date}C${amount}NTRFNONREF\n:86:192?00SAMMLER?20KREF+${reference.slice(0, 22)}?21${reference.slice(22)}`;
    return `:20:1\n:25:${CLUB_IBAN}\n:28C:1\n:60F:C${date}EUR0,00\n${row}\n:62F:C${date}EUR${amount}\n-\n`;
  };
  const csv = ({ day, reference }, amount) =>
    `Auftragskonto;Buchungstag;Verwendungszweck;Sammlerreferenz;Betrag;Waehrung\n${CLUB_IBAN};${day()};ANZAHL 3;${reference};${amount};EUR\n`;

  it.each([mt940, csv])("is finished by its reference in %o", async (statement) => {
    const club = await collected();
    await club.receive(statement(club, "135,00"));
    await club.receive(club.booked("135.00"));
    expect([await club.statuses(), await club.jobStatus(), await club.items()]).toEqual([
      ["paid", "paid", "paid"],
      "done",
      [],
    ]);
  });

  it("is not made whole by the same part in two formats, but by a second part", async () => {
    const club = await collected();
    await club.receive(mt940(club, "67,50"));
    await club.receive(club.booked("67.50"));
    expect(await club.jobStatus()).toBe("pending");
    await club.receive(camt(club.day(-1), [{ amount: "67.50", batch: club.reference }]));
    expect([await club.jobStatus(), await club.items()]).toEqual(["done", []]);
  });

  it("needs a person when it is short, until they name the payment that was left out", async () => {
    const club = await collected();
    const { queue } = club.banking;
    await club.receive(club.booked("90.00"));
    expect(await club.items()).toMatchObject([
      { code: "payment-booked-short", message: expect.stringContaining("missing 45.00 EUR") },
    ]);
    expect(await club.statuses()).toEqual(["pending", "pending", "pending"]);
    await expect(queue.resolve("1", { sent: false })).rejects.toThrow("books part");
    await expect(queue.resolve("1", { sent: false, payments: ["Nobody"] })).rejects.toThrow("names no payment");
    await queue.resolve("1", { sent: false, payments: ["k-3"] });
    expect([await club.statuses(), await club.jobStatus(), await club.items()]).toEqual([
      ["paid", "paid", "cancelled"],
      "done",
      [],
    ]);
  });

  it("leaves pending the payment that its details leave out", async () => {
    const club = await collected();
    await club.receive(club.booked("90.00", { items: [0, 2].map((at) => ({ amount: "45.00", id: club.ids[at] })) }));
    expect([await club.statuses(), await club.items()]).toMatchObject([
      ["paid", "pending", "paid"],
      [{ code: "payment-booked-short" }],
    ]);
  });

  it("needs a person when it is booked twice", async () => {
    const club = await collected();
    await club.receive(club.booked("135.00"));
    await club.receive(camt(club.day(-1), [{ amount: "135.00", batch: club.reference }]));
    expect(await club.items()).toMatchObject([{ message: expect.stringContaining("135.00 EUR too much") }]);
  });

  it("is paid although the file was rejected at first", async () => {
    const club = await collected();
    await club.receive(pain002(club.reference, "RJCT", [], "FF01"));
    expect([await club.jobStatus(), await club.items()]).toMatchObject([
      "failed",
      [{ message: expect.stringContaining("all 3") }],
    ]);
    await expect(club.banking.queue.retry("1", { force: true })).rejects.toMatchObject({ code: "not-retryable" });
    await club.receive(club.booked("135.00"));
    expect(await club.statuses()).toEqual(["paid", "paid", "paid"]);
    expect(await club.items()).toMatchObject([{ code: "payment-booked-wrong" }]);
  });

  it("tells a return by its mandate, and asks about one that names nobody", async () => {
    const club = await collected();
    await club.receive(club.booked("135.00"));
    await club.receive(club.booked("-47.00", { mandate: "K-1", reason: "MD06" }));
    await club.receive(club.booked("-51.00"));
    expect(await club.statuses()).toEqual(["returned", "paid", "paid"]);
    expect((await club.items()).at(-1).message).toMatch(/51.00 EUR came back/);
  });

  it.each(["booking, return", "return, booking"])("tells of a return with only a mandate, after %s", async (order) => {
    const club = await collected();
    const back = { amount: "-48.00", mandate: "K-2", purpose: "Rücklastschrift" };
    const others = [
      { ...back, mandate: "K-1", purpose: "Refund" },
      { ...back, mandate: "K-3", id: "another program's" },
      { ...back, mandate: "K-3", amount: "-3.00" },
    ];
    const files = { booking: club.booked("135.00"), return: camt(club.day(), [back, ...others]) };
    for (const name of order.split(", ")) await club.receive(files[name]);
    expect(await club.statuses()).toEqual(["paid", "paid", "paid"]);
    expect(await club.items()).toMatchObject([
      { code: "payment-returned", message: expect.stringMatching(/Jan Jung.*may have been returned: 48.00 came back/) },
    ]);
    await club.receive(club.returned(1, "AM04"));
    expect(await club.items()).toMatchObject([{ message: expect.stringMatching(/Jan Jung.*was returned/) }]);
  });

  it("is finished date by date, also by a bank that names only the file", async () => {
    const club = await openClub();
    const payments = MEMBERS.map((member, index) => ({ ...member, date: club.day(index === 0 ? 5 : 9) }));
    const { order } = await club.send({ payments });
    await club.receive(camt(club.day(), [{ amount: "45.00", batch: order.reference }]));
    expect([await club.statuses(), await club.items()]).toEqual([["paid", "pending", "pending"], []]);
    await club.receive(camt(club.day(), [{ amount: "90.00", batch: order.payments[1].batchId }]));
    expect(await club.statuses()).toEqual(["paid", "paid", "paid"]);
  });
});

describe("a single transfer", () => {
  const transfer = () => collected({}, { type: "transfer", payments: [{ amount: "10", party: MEMBERS[0].party }] });

  it.each(permutations(["mismatch", "cancelled"]))(
    "is cancelled after %s and %s, with nothing left to do",
    async (...order) => {
      const club = await transfer();
      const files = {
        mismatch: pain002(club.reference, "RVCM", [[club.reference, "RVNM"]]),
        cancelled: pain002(club.reference, "CANC", [[club.reference, "CANC"]]),
      };
      for (const name of order) await club.receive(files[name]);
      expect([await club.statuses(), await club.jobStatus(), await club.items()]).toEqual([
        ["cancelled"],
        "cancelled",
        [],
      ]);
    },
  );

  it.each([
    ["RVNM", [/to Ida Imhof.*does not match/]],
    ["RVMC", [/nearly matches/]],
    ["RVNA", [/could not be checked/]],
    ["RVNC", []],
    ["RCVC", []],
    ["BLCK", [/status BLCK/]],
  ])("with the status %s needs a person for %j", async (status, messages) => {
    const club = await transfer();
    await club.receive(pain002(club.reference, "", [[club.reference, status]]));
    expect((await club.items()).map(({ message }) => message)).toEqual(
      messages.map((text) => expect.stringMatching(text)),
    );
    expect(await club.statuses()).toEqual(["pending"]);
  });

  it.each([
    [["-10.00", "-0.30"], []],
    [["-11.00"], [/is booked as 11.00/]],
    [["-10.00", "-10.00"], [/is booked 2 times/]],
  ])("booked as %j is paid, and needs a person for %j", async (amounts, messages) => {
    const club = await transfer();
    await club.receive(
      camt(
        club.day(),
        amounts.map((amount) => ({ amount, id: club.reference })),
      ),
    );
    expect((await club.items()).map(({ message }) => message)).toEqual(
      messages.map((text) => expect.stringMatching(text)),
    );
    expect(await club.statuses()).toEqual(["paid"]);
  });

  it("that a restore made unknown is pending once the bank lists it as pending", async () => {
    const club = await openClub();
    const { order } = await club.banking.queue.enqueue(club.order({ type: "transfer", payments: [MEMBERS[0]] }));
    await club.banking.backup(`${club.tool.folder}/saved`);
    await club.banking.restore(`${club.tool.folder}/saved`);
    expect(await club.statuses()).toEqual(["unknown"]);
    await club.receive(camt(club.day(), [{ amount: "-45.00", id: order.reference, status: "PDNG" }]));
    expect(await club.statuses()).toEqual(["pending"]);
  });
});

it("an order that stays pending long past its date needs a person, and is undecided in every run", async () => {
  const club = await openClub();
  const job = await club.send({ date: club.day(10) });
  club.wait(24);
  expect(await club.items()).toEqual([]);
  club.wait(1);
  expect(await club.items()).toMatchObject([{ code: "payment-overdue", remedy: { action: "resolve-payment" } }]);
  expect(await club.banking.queue.execute({ jobs: [job.id] })).toMatchObject({
    undecided: [{ id: job.id }],
    failures: [],
  });
  await club.banking.queue.resolve(job.id, { sent: true });
  expect([await club.items(), await club.statuses()]).toEqual([[], ["paid", "paid", "paid"]]);
});
