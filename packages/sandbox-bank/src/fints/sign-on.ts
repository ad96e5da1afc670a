import { draft, type Segment } from "@banking-tool/fints-wire";
import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import { userParameters } from "./accounts.ts";
import { type Answer, Refusal, type Result, result, type Work } from "./answer.ts";
import type { Visit } from "./dialogue.ts";
import { bankParameters } from "./parameters.ts";
import type { FintsSettings } from "./settings.ts";
import { allowedMethods, challenge, noTanNeeded } from "./tan.ts";

const FATAL = { endsDialogue: true };

/** Every signed message carries the PIN. */
export function checkPin(bank: Bank, login: string | undefined, pin: string | undefined): Customer {
  const customer = bank.customers.get(login ?? "");
  if (customer && customer.wrongPasswordsInRow >= bank.settings.lockAfter) {
    customer.failedSignOns++;
    throw new Refusal("9931", FATAL);
  }
  if (customer && customer.password === pin) {
    customer.wrongPasswordsInRow = 0;
    return customer;
  }
  if (customer) {
    customer.failedSignOns++;
    customer.wrongPasswordsInRow++;
  }
  throw new Refusal("9942", FATAL);
}

function preparationOf(segments: readonly Segment[], { products }: FintsSettings): Segment {
  const preparation = segments.find(({ type }) => type === "HKVVB");
  const [product, version] = [preparation?.text(4), preparation?.text(5)];
  if (!preparation || !product || !version) throw new Refusal("9160", FATAL);
  if (product.length > 25 || version.length > 5) throw new Refusal("9110", FATAL);
  if (products && !products.includes(product)) throw new Refusal("9078", FATAL);
  return preparation;
}

export function openAnonymously(
  bank: Bank,
  settings: FintsSettings,
  segments: readonly Segment[],
  answer: Answer,
): void {
  const preparation = preparationOf(segments, settings);
  answer.add(preparation.number, result("0020", ...bankParameters(settings, bank.settings.historyDays).segments));
}

/** Answers the first message of a dialogue, whose PIN was right. */
export function signOn(visit: Visit, segments: readonly Segment[], answer: Answer): void {
  const { settings, records, dialogue, customer } = visit;
  const find = (wanted: string): Segment | undefined => segments.find(({ type }) => type === wanted);
  const preparation = preparationOf(segments, settings);
  const [synchronisation, tanRequest] = [find("HKSYN"), find("HKTAN")];
  const isKnown = records.systemIds.has(`${customer.login}/${find("HKIDN")?.text(3)}`);
  if (!synchronisation && !isKnown) throw new Refusal("9391", FATAL);
  const takes = synchronisation ? "nothing" : tanRequest?.text(2) === "HKTAB" ? "media" : "orders";
  const needsTan = takes !== "media" && settings.tanFor.includes(synchronisation ? "synchronisation" : "login");

  answer.add(preparation.number, { codes: [{ code: "3920", parameters: allowedMethods(settings) }], data: [] });
  if (settings.locked) answer.add(preparation.number, result("3938"));
  const parametersWait = needsTan && tanRequest !== undefined && settings.parametersAfterTan;
  if (!parametersWait) answer.add(preparation.number, newParameters(visit, preparation));
  if (needsTan && !tanRequest) throw new Refusal("9075", FATAL);
  if (tanRequest && settings.tanMethods.length === 0) throw new Refusal("9110", FATAL);

  const work: Work = () => {
    dialogue.takes = takes;
    const admitted = synchronisation ? synchronise(visit) : greet(visit);
    return parametersWait
      ? { ...admitted, data: [...admitted.data, ...newParameters(visit, preparation).data] }
      : admitted;
  };
  if (needsTan && tanRequest) answer.add(tanRequest.number, challenge(visit, tanRequest, work));
  else {
    answer.add((synchronisation ?? preparation).number, work());
    if (tanRequest) answer.add(tanRequest.number, noTanNeeded(tanRequest));
  }
}

/** The parameters of which the client has another version. */
function newParameters(visit: Visit, preparation: Segment): Result {
  const { settings, bank } = visit;
  const ofBank = bankParameters(settings, bank.settings.historyDays);
  const ofUser = userParameters(visit);
  const data = [
    ...(settings.anonymousParameters || preparation.text(1) === String(ofBank.version) ? [] : ofBank.segments),
    ...(preparation.text(2) === String(ofUser.version) ? [] : ofUser.segments),
  ];
  return { codes: data.length > 0 ? [{ code: "3050" }] : [], data };
}

function synchronise({ records, customer }: Visit): Result {
  const systemId = `SYSTEM${++records.count}`;
  records.systemIds.add(`${customer.login}/${systemId}`);
  return result("0020", draft("HISYN", 4, systemId));
}

function greet({ settings: { newLogin, notice } }: Visit): Result {
  return {
    codes: [{ code: "0020" }, ...(newLogin ? [{ code: "3072", parameters: [newLogin, newLogin] }] : [])],
    data: notice ? [draft("HIKIM", 2, "Mitteilung", notice)] : [],
  };
}

export function changePin({ customer }: Visit, order: Segment): Work {
  const pin = order.text(1) ?? "";
  if (pin.length < 5) throw new Refusal("9942", { text: "Die neue PIN ist zu kurz." });
  return () => {
    customer.password = pin;
    return result("0020");
  };
}
