import { once } from "node:events";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { countOption } from "../options.ts";

export function sandboxCommand(): Command {
  return defineCommand<{ port?: number; seed?: string; json?: boolean }>({
    usage: "sandbox",
    summary: "Run a make-believe bank on this machine, until Ctrl-C",
    options: [
      countOption("--port <number>", "by default a free one"),
      new Option("--seed <text>", "another seed gives other purchases"),
      new Option("--json", "print how to log in as one line of JSON"),
    ],
    examples: ["sandbox --port 8642"],
    async run(session, { port, seed, json }) {
      const stopped = once(session.signal(), "abort");
      const { startSandboxBank } = await import("@banking-tool/sandbox-bank");
      const bank = await startSandboxBank({ port, seed });
      const { url, org, fid, bankCode, login, password, fintsUrl, fintsBankCode, enableBankingUrl } = bank;
      const simplefinToken = bank.simplefinToken();
      const guide = [
        `The sandbox bank listens at ${url}. In another terminal:\n`,
        `  echo '${password}' | banking-tool user add sandbox --provider ofx --url ${url} \\`,
        `    --org '${org}' --fid ${fid} --bank-code ${bankCode} --login ${login} --password-stdin\n`,
        "or, for FinTS:\n",
        `  echo '${password}' | banking-tool user add sandbox --provider fints --url ${fintsUrl} \\`,
        `    --bank-code ${fintsBankCode} --login ${login} --product-id trial --password-stdin\n`,
        "or, for SimpleFIN:\n",
        `  echo ${simplefinToken} | banking-tool user add sandbox --provider simplefin --token-stdin\n`,
        "or, for Enable Banking, with any RSA key (`openssl genrsa -out key.pem`):\n",
        `  banking-tool user add sandbox --provider enable-banking --url ${enableBankingUrl} \\`,
        "    --application-id trial --key-file key.pem --institution 'Sandbox Bank' --country DE \\",
        "    --redirect-url https://localhost/back\n",
      ];
      const access = {
        url,
        org,
        fid,
        bankCode,
        login,
        password,
        simplefinToken,
        fintsUrl,
        fintsBankCode,
        enableBankingUrl,
      };
      await session.output.write(`${json ? JSON.stringify(access) : guide.join("\n")}\n`);
      await stopped;
      await bank.close();
    },
  });
}
