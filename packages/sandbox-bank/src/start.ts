import { parseDay } from "@banking-tool/sdk";
import type { SandboxBank, SandboxLogin, SandboxOptions } from "./api.ts";
import { Bank } from "./bank.ts";
import { ENABLE_BANKING_PATH, EnableBankingFace } from "./enable-banking/face.ts";
import { FINTS_PATH, FintsFace } from "./fints/face.ts";
import { FrontDesk } from "./http/front-desk.ts";
import { listenOnLoopback } from "./http/listen.ts";
import { exposeLogin } from "./login.ts";
import { OfxFace } from "./ofx/face.ts";
import { OFX_PATH } from "./ofx/profile.ts";
import { type BankSettings, DEFAULT_SETTINGS, EUROPEAN_INSTITUTION, INSTITUTION } from "./settings.ts";
import { SIMPLEFIN_PATH } from "./simplefin/account-set.ts";
import { SimpleFinFace } from "./simplefin/face.ts";

const DEFAULT_PASSWORD = "open-sesame-42";

/** Starts a bank on 127.0.0.1 that speaks OFX Direct Connect, FinTS, SimpleFIN and Enable Banking. */
export async function startSandboxBank(options: SandboxOptions = {}): Promise<SandboxBank> {
  const { port = 0, seed = 1, today, clock, tls, login = "demo", password = DEFAULT_PASSWORD, ...settings } = options;
  const now = clock ?? (today === undefined ? () => new Date() : stoppedOn(today));
  const bank = new Bank(changed(DEFAULT_SETTINGS, settings), String(seed), now);
  const ofx = new OfxFace(bank);
  const simplefin = new SimpleFinFace(bank);
  const enableBanking = new EnableBankingFace(bank);
  const fints = new FintsFace(bank);
  const faces = Object.entries({
    [FINTS_PATH]: fints,
    [SIMPLEFIN_PATH]: simplefin,
    [ENABLE_BANKING_PATH]: enableBanking,
  });
  const desk = new FrontDesk(bank, (incoming) => {
    const face = faces.find(([path]) => incoming.url.pathname.startsWith(path))?.[1] ?? ofx;
    return face.read(incoming);
  });
  const server = await listenOnLoopback((request, response) => void desk.serve(request, response), port, tls);
  bank.origin = server.origin;

  const addLogin = (name: string, secret = DEFAULT_PASSWORD): SandboxLogin =>
    exposeLogin(bank, simplefin, bank.addCustomer(name, secret));

  const controls: Omit<SandboxBank, keyof SandboxLogin> = {
    url: server.origin + OFX_PATH,
    fintsUrl: server.origin + FINTS_PATH,
    fintsBankCode: EUROPEAN_INSTITUTION.bankCode,
    fints: fints.controls,
    enableBankingUrl: server.origin + ENABLE_BANKING_PATH,
    enableBanking: enableBanking.controls,
    org: INSTITUTION.org,
    fid: INSTITUTION.fid,
    bankCode: INSTITUTION.bankCode,
    addLogin,
    today: () => bank.today(),
    setToday(day) {
      bank.now = stoppedOn(day);
      bank.payments.payDue();
    },
    configure(changes) {
      Object.assign(bank.settings, changed(bank.settings, changes));
      bank.payments.payDue();
    },
    requests: desk.requests,
    fault: (fault) => desk.faults.add(fault),
    clearFaults: () => desk.faults.clear(),
    hold: (target = {}) => desk.holds.add(target),
    payments: () => bank.payments.taken.map((payment) => ({ ...payment })),
    settle: (id) => bank.payments.decide(id, "paid"),
    fail: (id, status = "failed") => bank.payments.decide(id, status),
    close: server.close,
  };
  return Object.assign(addLogin(login, password), controls);
}

/** In the evening, after the noon at which rows are booked. */
function stoppedOn(day: string): () => Date {
  const instant = `${parseDay(day)}T18:00:00Z`;
  return () => new Date(instant);
}

/** A setting that is `undefined` has its default, within a protocol's settings too. */
function changed(settings: BankSettings, changes: Partial<BankSettings>): BankSettings {
  return {
    ...DEFAULT_SETTINGS,
    ...given({ ...settings, ...changes }),
    fints: given({ ...settings.fints, ...changes.fints }),
    enableBanking: given({ ...settings.enableBanking, ...changes.enableBanking }),
  };
}

function given<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<Values>;
}
