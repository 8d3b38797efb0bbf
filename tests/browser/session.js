// A real server and a real browser, joined as a user would join them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const PROGRAM = resolve(process.env.FRACTLUA ?? "build/fractlua");

/** With it, a shell finds the program under test by its plain name. */
export const env = { ...process.env, PATH: `${dirname(PROGRAM)}:${process.env.PATH}` };

export const launch = () =>
  chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });

/** Serves `code` from a scratch folder, and opens its page. */
export async function open(browser, code, { name = "recipe.lua", flags = [], ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "fractlua-"));
  writeFileSync(join(folder, name), code);
  const server = spawn(basename(PROGRAM), ["--serve", "--quiet", name, ...flags], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [address] = await once(createInterface(server.stdout), "line");
  const page = await browser.newPage({
    viewport: { width: 1360, height: 820 },
    colorScheme: "dark",
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (line) => /Content Security|Trusted/.test(line.text()) && faults.push(line.text()),
  );
  page.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(address) && !url.startsWith("blob:")) faults.push(`it asked for ${url}`);
  });
  await page.goto(address);

  /** Waits until the page rests in a state, with some text in its command line. */
  const settled = (text = "", state = "ready") =>
    page.locator(`body[data-state=${state}] #command`, { hasText: text }).waitFor();

  async function close() {
    await page.close();
    server.kill();
    rmSync(folder, { recursive: true });
  }
  return { page, folder, server, faults, settled, close };
}
