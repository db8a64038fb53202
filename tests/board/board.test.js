// The board in Chromium, as a player uses it.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { PHONE, atMove, button, click, launch, newGame, onBoard, paste, playOut, sees, whereIs } from "./harness.js";

const MARKUP = `</script><img src=x onerror="document.title='ran'">&amp; 碁`;
/** Black misses the capture at D7, which White then plays. */
const RACE = "(;SZ[7]KM[0.5]RU[Chinese]AB[db:dg][ba:bg]AW[ca:cg][ea:eg][fa:fg];B[ad];W[da])";

const browser = await launch();
after(() => browser.close());
const scene = (name, settings, use) => test(name, () => onBoard(browser, settings, use));
const stones = (page) => page.locator("#board [data-point]").count();
const tab = (page, name) => page.getByRole("tab", { name }).click();

async function hint(page) {
  await button(page, "Hint").click();
  return (await page.locator("#prompt", { hasText: "would play" }).textContent()).match(/play (\w+)/)[1];
}

async function saved(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save SGF").click()]);
  return readFileSync(await download.path(), "utf8");
}

scene("a whole game by hints is counted, corrected, stored and listed", { options: "--playouts 8 --resign 0" }, async (page, { folder }) => {
  await sees(page, "#prompt", "Your move");
  await newGame(page, { size: "5", level: "3", komi: 0.5 });
  const count = await playOut(page, "Your move", () => hint(page));
  const alive = await page.locator("#board [data-point]:not(.dead)").first().getAttribute("data-point");
  await click(page, alive);
  await page.locator(`#board .dead[data-point=${alive}]`).waitFor();
  await click(page, alive);
  await page.locator(`#board [data-point=${alive}]:not(.dead)`).waitFor();
  await sees(page, "#prompt", count);
  await button(page, "Accept the count").click();
  await sees(page, "#prompt", count.replace(", by this count", ""));
  const games = join(folder, "sodan", "games");
  const files = readdirSync(games).filter((it) => it.endsWith(".sgf"));
  assert.match(files.length === 1 && readFileSync(join(games, files[0]), "utf8"), /RE\[[BW]\+\d/);

  await newGame(page, { size: "9", handicap: "3", color: "W", rules: "japanese" });
  await sees(page, "#facts", "handicap 3 · komi 0.5 · Japanese");
  await button(page, "Games").click();
  await page.locator("#stored button", { hasText: "5×5" }).click();
  await sees(page, "#prompt", "wins by");
});

scene("3-Hirn and a seat each last a whole game", {}, async (page) => {
  await newGame(page, { format: "three-hirn", size: "5", level: "2" });
  await sees(page, "#prompt", "Choose one");
  await click(page, "A1");
  await sees(page, "#message", "among the members' proposals");
  await playOut(page, "Choose one|would play", (prompt) => (prompt.includes("pass.") ? "pass" : page.locator("#vote td b").first().textContent()));

  await newGame(page, { format: "seat", weight: 1 });
  await sees(page, "#prompt", "Cast your ballot");
  await click(page, "A1");
  await sees(page, "#aside", "Your ballot for A1 lost to");
  await playOut(page, "Cast your ballot", () => "pass");
});

scene("the council shows its members, its ballots, other rules and its splits", { options: "--playouts 4 --set shared_tree=0 --judges none" }, async (page) => {
  await click(page, "E5");
  await atMove(page, 2);
  await sees(page, "#vote", "The vote on move 2");
  assert.equal(await page.locator("#members li", { hasText: /[A-J]\d\d+%/ }).count(), 10);
  await sees(page, "#rules", "majority-pooled (in force)");
  await sees(page, "#splits", "of 1 votes");
  await page.keyboard.press("o");
  await page.locator("#board rect[class^=owner]").first().waitFor();
  await page.keyboard.press("1");
  await sees(page, "#board .number", "1");
});

scene("a stone shows at once, and a move can be taken back or resigned while the council thinks", { options: "--move-time 600" }, async (page, { server }) => {
  server.kill("SIGSTOP");
  await click(page, "E5");
  assert.equal(await stones(page), 1);
  server.kill("SIGCONT");
  await sees(page, "#vote", "Thinking of White's next move");
  await button(page, "Undo").click();
  await atMove(page, 0);
  await click(page, "C3");
  await atMove(page, 1);
  await button(page, "Resign").click();
  await button(page, "Yes").click();
  await sees(page, "#prompt", "White wins by resignation");
});

scene("two tabs, a reload and a killed server show the same game and clock", {}, async (page, board) => {
  await newGame(page, { clock: "fischer", minutes: 10, extra: 600 });
  const other = await board.tab();
  await click(other, "E5");
  await atMove(page, 2);
  await click(page, "E5");
  await sees(page, "#message", "E5 cannot be played: the point is occupied.");
  await other.reload();
  await atMove(other, 2);
  const clock = await page.locator("#player-W .clock").textContent();
  assert.match(clock, /^(19:|20:00)/);
  await board.kill();
  await sees(page, "#trouble", "The connection to Sodan is lost");
  await board.start();
  const next = await board.tab();
  await sees(next, "#prompt", "Your move");
  assert.deepEqual([await stones(next), await next.locator("#player-W .clock").textContent()], [2, clock]);
});

scene("a group that is chosen is solved, and again after a move that fails", {}, async (page) => {
  await paste(page, "(;SZ[19]PL[B]AW[ar:dr][ds]AB[aq:eq][er][es])");
  await page.locator("#board .white[data-point=D1]").waitFor();
  await tab(page, "Life and death");
  await click(page, "B2");
  await sees(page, "#fates", /dies after B1.*proven/);
  await click(page, "A1");
  await sees(page, "#fates", /White to play.*lives after B1/);
});

scene("a record is stepped through, edited and saved, and its text stays text", {}, async (page) => {
  await paste(page, "Dear diary");
  await sees(page, ".refusal", "cannot be read");
  const record = `(;SZ[9]CA[UTF-8]PB[${MARKUP}]XY[mine]C[${MARKUP}];B[ee]LB[aa:<b>](;W[cc];B[gg])(;W[gc]C[other]))`;
  await page.locator("#file").setInputFiles({ name: "a.sgf", mimeType: "text/plain", buffer: Buffer.from(record) });
  await sees(page, "#player-B", MARKUP);
  await sees(page, "#remarks", "inferred");
  await tab(page, "Moves");
  assert.deepEqual([await page.locator("#comment").inputValue(), await page.locator("img").count()], [MARKUP, 0]);
  await page.keyboard.press("ArrowRight");
  await sees(page, "#board .mark", "<b>");
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowDown");
  await sees(page, "#prompt", "Move 2: White G7");
  await button(page, "Make main line").click();
  await page.locator("#comment").fill("mine ]");
  await click(page, "B2");
  await sees(page, "#aside", /loses|lost|choice|noise/);
  await button(page, "Adds white").click();
  await click(page, "J1");
  await page.locator("#board .white[data-point=J1]").waitFor();
  await button(page, "Rules and komi").click();
  await page.locator("#conditions-dialog [name=komi]").fill("3");
  await button(page, "Change").click();
  await sees(page, "#facts", "komi 3");
  assert.match(await saved(page), /XY\[mine\].*\(;W\[gc\]C\[mine \\\]\];B\[bh\];PL\[W\]AW\[ii\]\)\s*\(;W\[cc\];B\[gg\]\)/s);
  await button(page, "Delete from here").click();
  await button(page, "Yes").click();
  await page.locator("#board [data-point=J1]").waitFor({ state: "detached" });
  await newGame(page, { here: true, color: "W" });
  await sees(page, "#prompt", "Your move");
  assert.equal(await stones(page), 3);
});

scene("a comment that has the focus follows another tab and another record", {}, async (page, board) => {
  const has = (text) => page.waitForFunction((text) => document.querySelector("#comment").value === text, text);
  const other = await board.tab();
  for (const it of [page, other]) await tab(it, "Moves");
  await page.locator("#comment").focus();
  await other.locator("#comment").fill("theirs");
  await has("theirs");
  await paste(other, "(;SZ[5]C[the record's])");
  await has("the record's");
});

scene("a review finds the blunder, which can be tried again", { options: "--playouts 30" }, async (page) => {
  await paste(page, RACE);
  await tab(page, "Review");
  await button(page, "Review this line").click();
  await sees(page, "#mistakes", "2 of 2 moves are measured");
  await sees(page, "#mistakes tr", /1 A4\s*blunder/);
  await page.locator("#graph circle.blunder").waitFor();
  await button(page, "Try move 1 again").click();
  await sees(page, "#retry", "Find a better move for Black");
  assert.equal(await page.locator("#board .candidate").count(), 0);
  await click(page, "A2");
  await sees(page, "#retry", "Not yet");
  assert.doesNotMatch(await page.locator("#retry").textContent() + await page.locator("#aside").textContent(), /D7/);
  await button(page, "Try another").click();
  await sees(page, "#retry", "Find a better move");
  await click(page, "D7");
  await sees(page, "#retry", "The council's choice.");
  await button(page, "Show the answer").click();
  await page.locator("#board .candidate.adopted").waitFor();
});

scene("the keys alone play a move, and every control has a name", {}, async (page) => {
  while (!(await page.evaluate(() => document.activeElement.id === "board"))) await page.keyboard.press("Tab");
  for (const key of ["ArrowLeft", "ArrowUp"]) await page.keyboard.press(key);
  await sees(page, "#announcement", "D6, empty");
  await page.keyboard.press("Enter");
  await sees(page, "#announcement", "Move 2: White");
  await page.keyboard.press("p");
  await atMove(page, 4);
  const isNamed = (it) => it.ariaLabel || it.labels?.length || (it.tagName === "BUTTON" && it.textContent);
  for (const control of await page.locator("button, input, select, textarea, svg, progress").all()) assert.ok(await control.evaluate(isNamed));
});

scene("on a phone nothing is too wide, and a small point takes two taps", { ...PHONE, colorScheme: "dark" }, async (page) => {
  await newGame(page, { size: "19", level: "1" });
  await page.touchscreen.tap(...(await whereIs(page, "Q16")));
  await page.locator("#board .aim").waitFor();
  assert.equal(await stones(page), 0);
  await page.touchscreen.tap(...(await whereIs(page, "Q16")));
  await atMove(page, 2);
  await button(page, "Study").click();
  for (const name of ["Moves", "Review", "Council"]) {
    await tab(page, name);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width, name);
  }
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 22, 26)");
  await button(page, "Back to the game").click();
  await sees(page, "#prompt", "Your move");
});
