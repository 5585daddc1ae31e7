import type { VNode } from 'preact';
import type { Listing } from '../views/view.js';

export function SmallTable({ listing: { title, heads, rows } }: { listing: Listing }): VNode {
  return (
    <section class="ranking plain">
      <h2>{title}</h2>
      <table>
        {heads.some(Boolean) && (
          <thead>
            <tr>
              <td />
              {heads.map((head) => (
                <th scope="col">{head}</th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map(([head, ...cells]) => (
            <tr>
              <th scope="row">{head}</th>
              {cells.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
