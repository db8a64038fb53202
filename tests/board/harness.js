// Starts `sodan play` in an empty folder, and Chromium on its page. SODAN names the program.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const COLUMNS = "ABCDEFGHJKLMNOPQRST";
export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true };

export const launch = () =>
  chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-background-networking"],
  });

/** Runs `use` with a fresh server and its page. No page may throw, or show a value that is none. */
export async function onBoard(browser, { options = "--playouts 8", ...device }, use) {
  const folder = mkdtempSync(join(tmpdir(), "sodan-board-"));
  const context = await browser.newContext({ viewport: { width: 1280, height: 860 }, ...device });
  const errors = [];
  const board = {
    folder,
    async start() {
      const args = `play --no-open --threads 1 --seed 1 --quiet ${options}`.split(" ");
      const env = { ...process.env, HOME: folder, XDG_DATA_HOME: folder };
      board.server = spawn(process.env.SODAN, args, { cwd: folder, env, stdio: ["ignore", "pipe", "inherit"] });
      [board.address] = await once(createInterface(board.server.stdout), "line");
    },
    async kill() {
      if (board.server.kill("SIGKILL")) await once(board.server, "exit");
    },
    async tab() {
      const page = await context.newPage();
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => errors.push(error.stack));
      await page.goto(board.address);
      await page.locator("#prompt:not(:empty)").waitFor();
      return page;
    },
  };
  try {
    await board.start();
    await use(await board.tab(), board);
    for (const page of context.pages()) assert.doesNotMatch(await page.locator("main").innerHTML(), /NaN|undefined|null/);
  } finally {
    await context.close();
    await board.kill();
    rmSync(folder, { recursive: true });
    assert.deepEqual(errors, []);
  }
}

export const button = (page, name) => page.getByRole("button", { name, exact: true }).filter({ visible: true }).last();
export const sees = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
export const atMove = (page, number) => page.locator(`#board[data-move="${number}"]`).waitFor();

/** Where a point such as D4 is on the screen. */
export async function whereIs(page, name) {
  await page.locator("#board").scrollIntoViewIfNeeded();
  const [column, row] = [COLUMNS.indexOf(name[0]), Number(name.slice(1))];
  return page.locator("#board .grid").evaluate((grid, [column, row]) => {
    const { x, y } = new DOMPoint(100 * column, grid.getBBox().height - 100 * (row - 1)).matrixTransform(grid.getScreenCTM());
    return [x, y];
  }, [column, row]);
}

export const click = async (page, name) => page.mouse.click(...(await whereIs(page, name)));

export async function newGame(page, fields) {
  await page.locator("#new-game").click();
  for (const [name, value] of Object.entries(fields)) {
    const field = page.locator(`#new-dialog [name=${name}]`);
    await (typeof value === "number" ? field.fill(String(value)) : value === true ? field.check() : field.selectOption(value));
  }
  await button(page, "Start").click();
  await page.locator("#new-dialog").waitFor({ state: "hidden" });
}

export async function paste(page, record) {
  await button(page, "Open").click();
  await page.getByLabel("Or paste a record").fill(record);
  await button(page, "Open").click();
}

/** Makes the move that `choose` names on each of the person's turns, until the game is counted or over. */
export async function playOut(page, isTurn, choose) {
  for (let turn = 0; turn < 150; turn++) {
    const prompt = await page.locator("#prompt", { hasText: new RegExp(`${isTurn}|wins|draw`) }).textContent();
    if (/wins|draw/.test(prompt)) return prompt;
    const [before, move] = [await page.locator("#board").getAttribute("data-move"), await choose(prompt)];
    await (move === "pass" ? button(page, "Pass").click() : click(page, move));
    await page.locator(`#board:not([data-move="${before}"])`).waitFor();
  }
  assert.fail("the game does not end");
}
