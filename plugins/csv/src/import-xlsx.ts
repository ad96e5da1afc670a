import type { Context, ImportInput } from "@banking-tool/sdk";
import { readSheets } from "@banking-tool/table";
import { readWorkbook } from "@banking-tool/workbook";

export async function importXlsx(input: ImportInput, context: Context): Promise<void> {
  return readSheets(await readWorkbook(input), input, context);
}
