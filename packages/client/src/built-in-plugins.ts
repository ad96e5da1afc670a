import { JOURNAL_FORMATS } from "@banking-tool/books";
import csv from "@banking-tool/plugin-csv";
import ctx from "@banking-tool/plugin-ctx";
import enableBanking from "@banking-tool/plugin-enable-banking";
import file from "@banking-tool/plugin-file";
import fints from "@banking-tool/plugin-fints";
import iso20022 from "@banking-tool/plugin-iso20022";
import json from "@banking-tool/plugin-json";
import ofx from "@banking-tool/plugin-ofx";
import pdf from "@banking-tool/plugin-pdf";
import qif from "@banking-tool/plugin-qif";
import simplefin from "@banking-tool/plugin-simplefin";
import swift from "@banking-tool/plugin-swift";
import zip from "@banking-tool/plugin-zip";
import type { Plugin } from "@banking-tool/sdk";

/** Each is only declarations; its code loads when it is first needed. */
export const BUILT_IN_PLUGINS: readonly Plugin[] = [
  ofx,
  fints,
  file,
  simplefin,
  enableBanking,
  json,
  ctx,
  csv,
  qif,
  swift,
  iso20022,
  pdf,
  zip,
  JOURNAL_FORMATS,
];
