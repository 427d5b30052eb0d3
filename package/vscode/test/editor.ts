// The packaged extension in code-server, driven through Chromium. `code-server`, `chromium` and `lhfluid` must be on the path.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "node:test";
import { chromium } from "playwright-core";
import { name, version } from "../package.json";

const PATIENCE = 180_000;

const which = (program: string) => execFileSync("which", [program]).toString().trim();

void test("highlights, reports, hovers and inserts a proof", async (context) => {
  const home = mkdtempSync(join(tmpdir(), "lhfluid-editor-"));
  const [work, file] = [join(home, "work"), join(home, "work", "Lists.hs")];
  mkdirSync(join(work, ".vscode"), { recursive: true });
  writeFileSync(file, readFileSync("../../tests/editor/Lists.hs", "utf8").replace("= appendNil xs", "= ()"));
  const settings = { "workbench.startupEditor": "none", "lhfluid.path": which("lhfluid"), "lhfluid.arguments": ["--timeout", "3"] };
  writeFileSync(join(work, ".vscode", "settings.json"), JSON.stringify(settings));
  const places = ["--user-data-dir", home, "--extensions-dir", join(home, "extensions"), "--config", join(home, "config.yaml")];
  const env = { ...process.env, LHFLUID_CACHE_DIR: join(home, "cache"), EXTENSIONS_GALLERY: "{}" };
  execFileSync("code-server", [...places, "--install-extension", `../../target/${name}-${version}.vsix`], { env });
  const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
  const server = spawn("code-server", [...places, ...quiet, "--auth", "none", "--bind-addr", "127.0.0.1:0"], { env });
  context.after(() => {
    server.kill();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  const address = await new Promise<string>((resolve, reject) => {
    server.on("exit", reject).stdout.on("data", (text: Buffer) => /http:\/\/127[\d.:]+/.exec(text.toString())?.forEach(resolve));
  });

  const browser = await chromium.launch({ executablePath: which("chromium") });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE);
    await page.goto(`${address}/?folder=${work}`);
    await page.getByRole("treeitem", { name: "Lists.hs" }).dblclick();
    const error = page.locator(".squiggly-error").first();
    await error.waitFor({ state: "attached" });

    const colour = (text: RegExp) => page.locator(".view-line span span", { hasText: text }).first().getAttribute("class");
    assert.notEqual(await colour(/^Nat$/), await colour(/^module/));

    await page.keyboard.press("F8");
    await page.locator(".marker-widget", { hasText: "is not shown to meet its refinement" }).waitFor();
    const press = async (...keys: string[]) => {
      for (const key of keys) {
        await page.keyboard.press(key);
      }
    };
    await press("Escape", "Home", "Control+K", "Control+I");
    await page.locator(".monaco-hover", { hasText: "unproved" }).waitFor();
    // Moving the cursor asks for actions, which cancels a request from the keyboard. The bulb says that it is answered.
    await press("Escape", "End");
    await page.waitForTimeout(1_000);
    await page.locator(".lightBulbWidget").waitFor();
    await press("Control+.");
    await page.locator(".action-widget", { hasText: "Insert a proof" }).waitFor();
    await press("Enter");
    await error.waitFor({ state: "detached" });
  } finally {
    await browser.close();
  }
});
