import 'maplibre-gl/dist/maplibre-gl.css';
import './viewer.css';
import { render } from 'preact';
import { App } from './app.js';
import { embeddedResults } from './results.js';

const root = document.getElementById('app') as HTMLElement;
root.textContent = '…';
const results = await embeddedResults(document.getElementById('data')?.textContent ?? '');
root.textContent = '';
render(<App results={results} />, root);
