// A click on a header sorts its table: by the number that each cell starts with, else by the text.
const value = cell => /^[-+]?\d/.test(cell.textContent) ? parseFloat(cell.textContent)
  : cell.textContent.startsWith('below ') ? 0 : NaN;
const order = (a, b) => isNaN(value(a)) - isNaN(value(b)) || value(a) - value(b)
  || a.textContent.localeCompare(b.textContent, 'en', {numeric: true});
for (const header of document.querySelectorAll('table.sortable th')) {
  header.addEventListener('click', () => {
    const sign = header.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    for (const other of header.parentNode.cells) other.removeAttribute('aria-sort');
    header.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    const body = header.closest('table').tBodies[0];
    const cell = row => row.cells[header.cellIndex];
    body.append(...[...body.rows].sort((a, b) => sign * order(cell(a), cell(b))));
  });
}
