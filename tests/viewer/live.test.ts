import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { generalised, MOST_DRAWN } from '../../src/viewer/map/generalise.js';
import { launchBrowser } from '../support/browser.js';
import { chromiumPath } from '../support/programs.js';
import { squareTown, startServer } from '../support/server.js';

const NASTY = '</script><img src=x onerror=alert(1)>';

test('a large layer is drawn as cells of its worst tenth, and as itself where little of it is in view', () => {
  const shapes = Array.from({ length: 2 * MOST_DRAWN }, (_, row) => ({
    kind: 'point',
    parts: [[[[(row >> 3) / 1e4, 0.5]]]],
  }));
  const layer = {
    shapes,
    styles: [{ isGrade: true }, { isGrade: true }],
    styleOf: (row) => Number(row < MOST_DRAWN && row % 4 === 0),
  };
  const [cells] = generalised(layer, [-1, 0, 1, 1]).layers;
  expect([cells.shapes.length < 100, cells.styleOf(0), cells.styleOf(cells.shapes.length - 1)]).toEqual([true, 1, 0]);
  expect(generalised(layer, [-1, 0, 0.00095, 1]).layers[0].shapes).toEqual(shapes.slice(0, 80));
});

describe.runIf(chromiumPath)('the live map', () => {
  const folder = squareTown({ name: NASTY, ground: { vs30: 300 } });
  const trouble = [];
  let browser, page, server;
  const open = async () => {
    server = await startServer(folder);
    await page.goto(server.address);
    await page.waitForSelector('.map[data-drawn=true]', { timeout: 120_000 });
  };
  const findRoute = async () => {
    await page.click('text=Find a route');
    await page.fill('[name=from]', 'a');
    await page.fill('[name=to]', 'd');
    await page.keyboard.press('Enter');
  };
  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage();
    page.on(
      'request',
      (request) => /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || trouble.push(request.url()),
    );
    page.on('pageerror', (error) => trouble.push(error));
    page.on('dialog', (dialog) => trouble.push(dialog.message()));
    await open();
  });
  afterAll(() => browser?.close());

  test('a new epicentre changes the figures, and the two runs can be compared', async () => {
    await page.click('text=New earthquake');
    await page.click('.map canvas', { position: { x: 500, y: 200 } });
    await page.fill('[name=mw]', '5.5');
    await page.click('button.main');
    await page.waitForSelector('.top >> text=Mw 5.5');
    await page.click('.tools >> text=Runs');
    await page.click('text=Compare');
    const [before, after] = await (
      await page.waitForSelector('.comparison tr:has-text("bridges")')
    ).$$eval('b', (all) => all.map((one) => Number(one.textContent)));
    expect([before, after < 0.2]).toEqual([0.5, true]);
  });

  test('a drag draws a fault', async () => {
    await page.click('text=New earthquake');
    await page.click('text=A fault');
    await page.mouse.move(600, 400);
    await page.mouse.down();
    await page.mouse.move(900, 400, { steps: 3 });
    await page.mouse.up();
    await expect.poll(() => page.inputValue('[name=strike]'), { timeout: 60_000 }).toBe('90');
  });

  test('closing a link changes the route, and it is still closed after a restart', async () => {
    await findRoute();
    await page.waitForSelector('.routes tr:has-text("Usual route"):has-text("2,000 m")');
    await page.fill('input[type=search]', 'ab');
    await page.keyboard.press('Enter');
    await page.fill('[name=note]', NASTY);
    await page.click('.details button[value=closed]');
    await page.waitForSelector('.routes tr:has-text("Usual route"):has-text("closed")');
    await server.stop();
    await open();
    await findRoute();
    await page.waitForSelector('.routes tr:has-text("Usual route"):has-text("closed")');
    expect(await page.textContent('.routes tr:has-text("Substitute 1")')).toContain('4,000 m');
  });

  test('switches language, and keeps names as text in every tool and view', async () => {
    await page.click('.tools >> text=Report');
    await page.waitForSelector('.tool >> text=onerror');
    await page.click('.language');
    await page.waitForSelector('.tools >> text=経路を探す');
    for (const button of await page.$$('nav button, .tools > button')) await button.click();
    expect([await page.title(), await page.locator('img').count(), trouble]).toEqual([`${NASTY} · tsunagi`, 0, []]);
  });
});
