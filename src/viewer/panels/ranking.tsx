import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Ranking, Selection } from '../views/view.js';
import { say } from '../words.js';

const PAGE = 12;

export function RankingTable({
  ranking,
  selection,
  onSelect,
}: {
  ranking: Ranking;
  selection?: Selection;
  onSelect: (chosen: Selection) => void;
}): VNode | null {
  const { title, table, columns } = ranking;
  const [{ by, sign }, setOrder] = useState({ by: 0, sign: ranking.isAscending ? 1 : -1 });
  const [shown, setShown] = useState(PAGE);
  const rows = useMemo(() => {
    const { value } = columns[by];
    const key = (row: number): number => (Number.isNaN(value(row)) ? Infinity : sign * value(row));
    return ranking.rows.toSorted((a, b) => key(a) - key(b) || a - b);
  }, [ranking, by, sign]);
  if (rows.length === 0) return null;
  return (
    <section class="ranking">
      <h2>{title}</h2>
      <table>
        <thead>
          <tr>
            <td />
            {columns.map((column, i) => (
              <th scope="col" aria-sort={i !== by ? undefined : sign < 0 ? 'descending' : 'ascending'}>
                <button onClick={() => setOrder({ by: i, sign: i === by ? -sign : -1 })}>{column.title}</button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row) => (
            <tr
              key={row}
              class={selection?.table === table && selection.row === row ? 'selected' : ''}
              onClick={() => onSelect({ table, row })}
            >
              <th scope="row">
                <button title={ranking.label(row)}>{ranking.label(row)}</button>
              </th>
              {columns.map(({ value, format }) => (
                <td>{format(value(row))}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button class="more" onClick={() => setShown(4 * shown)}>
          {say('Show more', 'さらに表示')}
        </button>
      )}
    </section>
  );
}
