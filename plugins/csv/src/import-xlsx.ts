import type { Context, ImportInput } from "@banking-tool/sdk";
import { readSheets } from "@banking-tool/table";
import { readWorkbook } from "./grid/workbook.ts";

export function importXlsx(input: ImportInput, context: Context): Promise<void> {
  return readSheets(readWorkbook(input.bytes), input, context);
}
