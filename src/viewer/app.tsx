import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { MapPane } from './map/map-pane.js';
import { pick } from './map/pick.js';
import { About } from './panels/about.js';
import { Answer } from './panels/answer.js';
import { LineChart } from './panels/chart.js';
import { Details } from './panels/details.js';
import { Legend } from './panels/legend.js';
import { RankingTable } from './panels/ranking.js';
import { Search } from './panels/search.js';
import type { Results, Shape } from './results.js';
import { type Chosen, type MapLayer, outlineOf, type Scene, type Selection } from './views/view.js';
import { VIEWS } from './views/views.js';
import { amount, currentLanguage, jmaName, range, say, setLanguage } from './words.js';

function overlayOf(scene: Scene, selection: Selection | undefined): MapLayer[] {
  if (!selection) return [];
  const shape = selection.table.shapes[selection.row];
  if (!shape?.parts.length) return [];
  const style =
    shape.kind === 'point'
      ? { colour: '#111418', size: 1.5, broken: true }
      : { colour: '#00b4d8', size: shape.kind === 'line' ? 2 : 0.8 };
  return [...(scene.overlay?.(selection) ?? []), { shapes: [outlineOf(shape)], styles: [style], styleOf: () => 0 }];
}

export function App({ results }: { results: Results }): VNode {
  const { summary } = results;
  const views = VIEWS.filter((view) => view.isOffered(results));
  const [viewId, setViewId] = useState(views[0].id);
  const [showsAbout, setShowsAbout] = useState(false);
  const [choices, setChoices] = useState<Record<string, string>>({});
  const [language, setOwnLanguage] = useState(currentLanguage());
  const [selection, setSelection] = useState<Selection>();
  const [focus, setFocus] = useState<Shape[]>();
  setLanguage(language);

  const view = views.find(({ id }) => id === viewId) ?? views[0];
  const chosen: Chosen = ({ key, options, initial }) =>
    options.find(({ value }) => value === choices[key])?.value ?? initial ?? options[0].value;
  const scene = useMemo(() => view.scene(results, chosen), [results, view, choices, language]);
  const overlay = useMemo(() => overlayOf(scene, selection), [scene, selection]);
  const goTo = (found: Selection): void => {
    setShowsAbout(false);
    setSelection(found);
    const shapes = overlayOf(scene, found).flatMap((layer) => layer.shapes);
    if (shapes.length > 0) setFocus(shapes);
  };
  const openView = (id: string): void => {
    setViewId(id);
    setShowsAbout(false);
    setSelection(undefined);
  };
  const { description, pgv_cms: pgv, jma_class } = summary.earthquake;
  const warnings = summary.warnings.length;
  return (
    <div class="app" onKeyDown={({ key }) => key === 'Escape' && setSelection(undefined)}>
      <header class="top">
        <div>
          <h1>
            {summary.name} {summary.synthetic && <mark>{say('synthetic data', '架空のデータ')}</mark>}
          </h1>
          <p>
            {description}. {say('JMA intensity ', '震度')}
            {jmaName(jma_class)}, PGV {range(amount(pgv.min), amount(pgv.max))} cm/s
          </p>
        </div>
        <Search results={results} onSelect={goTo} />
        <button
          class="language"
          lang={language === 'en' ? 'ja' : 'en'}
          onClick={() => setOwnLanguage(language === 'en' ? 'ja' : 'en')}
        >
          {say('日本語', 'English')}
        </button>
      </header>
      <nav>
        {views.map((one) => (
          <button aria-current={!showsAbout && one === view} onClick={() => openView(one.id)}>
            {one.title()}
          </button>
        ))}
        <button aria-current={showsAbout} onClick={() => setShowsAbout(true)}>
          {say('Models and assumptions', 'モデルと前提')}{' '}
          {warnings > 0 && <mark>{say(`${warnings} warning${warnings > 1 ? 's' : ''}`, `警告 ${warnings}`)}</mark>}
        </button>
      </nav>
      {showsAbout && <About results={results} />}
      <main hidden={showsAbout}>
        <div class="side">
          <Answer scene={scene} chosen={chosen} onChoose={(key, value) => setChoices({ ...choices, [key]: value })} />
          {scene.charts?.map((chart) => (
            <LineChart chart={chart} />
          ))}
          {scene.ranking && (
            <RankingTable key={scene.ranking.title} ranking={scene.ranking} selection={selection} onSelect={goTo} />
          )}
        </div>
        <MapPane
          results={results}
          layers={scene.layers}
          overlay={overlay}
          focus={focus}
          onClick={(at, reach) => setSelection(pick(scene.layers, at, reach))}
        >
          <Legend layers={[...scene.layers.toReversed(), ...overlay]} />
          {selection && <Details results={results} selection={selection} onClose={() => setSelection(undefined)} />}
        </MapPane>
      </main>
    </div>
  );
}
