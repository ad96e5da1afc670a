import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { saveFile } from "./save-file.ts";

function folderWith(files: Record<string, string> = {}) {
  const folder = fs.mkdtempSync(join(tmpdir(), "save-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text);
  const at = (name: string) => join(folder, name);
  return { at, read: (name: string) => fs.readFileSync(at(name), "utf8"), list: () => fs.readdirSync(folder).sort() };
}

it("makes a new file private, and keeps an old one's mode and the link to it", async () => {
  const { at, read, list } = folderWith({ old: "before" });
  fs.chmodSync(at("old"), 0o664);
  fs.symlinkSync("old", at("link"));
  fs.symlinkSync("new", at("dangling"));
  await saveFile(at("link"), ["af", Buffer.from("ter")]);
  await saveFile(at("dangling"), "ä");
  expect([read("old"), read("new")]).toEqual(["after", "ä"]);
  expect(["old", "new"].map((name) => fs.statSync(at(name)).mode & 0o777)).toEqual([0o664, 0o600]);
  expect(["link", "dangling"].map((name) => fs.readlinkSync(at(name)))).toEqual(["old", "new"]);
  expect(list()).toEqual(["dangling", "link", "new", "old"]);
});

it("leaves the old file and nothing else when the content or the last check fails", async () => {
  const { at, read, list } = folderWith({ old: "before" });
  function* broken() {
    yield "half";
    throw new Error("no more");
  }
  await expect(saveFile(at("old"), broken())).rejects.toMatchObject({ code: "write-failed" });
  const beforePublish = () => Promise.reject(new Error("no"));
  await expect(saveFile(at("new"), "text", { beforePublish })).rejects.toThrow("no");
  await expect(saveFile(at("old"), "text", { overwrite: false })).rejects.toMatchObject({ code: "file-exists" });
  await expect(saveFile(at("no/folder"), "text")).rejects.toThrow("its folder does not exist");
  expect([read("old"), list()]).toEqual(["before", ["old"]]);
});

it("removes the draft of a killed process, and not that of a living one", async () => {
  const living = `.banking-tool-${process.ppid}-ab.tmp`;
  const { at, list } = folderWith({ [`.banking-tool-${spawnSync("true").pid}-ab.tmp`]: "half", [living]: "half" });
  await saveFile(at("new"), "text");
  expect(list()).toEqual([living, "new"]);
});
