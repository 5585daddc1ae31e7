import { chromium } from 'playwright-core';
import { chromiumPath } from './programs.js';

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];
const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

/** Headless Chromium that draws WebGL without a graphics card and makes no requests of its own. */
export function launchBrowser() {
  return chromium.launch({ executablePath: chromiumPath, args: [...QUIET, ...SOFTWARE_WEBGL] });
}
