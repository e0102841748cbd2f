// Text, not a function turned into text: a user's bundler may rewrite functions to need helpers that the page lacks.
// Only the lines in sight exist as elements, and data reaches them through textContent alone.
// The playground uses both functions too, and has their types in `playground/page/inspector-script.d.ts`.

const LIST_VIEW = `
const LINE = 22;
// Browsers have a limit, so a longer list scrolls in larger steps.
const TALLEST = 8e6;

function listView(pane, count, makeLine, paint, { signal, heading = 0 } = {}) {
  const lines = new Map();
  const sheet = pane.lastElementChild;
  const room = () => pane.clientHeight - heading;
  const stretch = () => (count() * LINE > TALLEST ? (count() * LINE - room()) / (TALLEST - room()) : 1);
  function draw(afresh) {
    sheet.style.height = Math.min(TALLEST, count() * LINE) + 'px';
    const top = pane.scrollTop * stretch();
    const first = Math.max(0, Math.floor(top / LINE) - 8);
    const end = Math.min(count(), first + Math.ceil(room() / LINE) + 16);
    for (const [index, line] of lines) {
      if (afresh === true || index < first || index >= end) lines.delete(index) && line.remove();
    }
    for (let index = end - 1; index >= first; index--) {
      if (!lines.has(index)) lines.set(index, sheet.insertBefore(makeLine(index), lines.get(index + 1) ?? null));
      lines.get(index).style.top = index * LINE - top + pane.scrollTop + 'px';
    }
    paint();
  }
  function reveal(index) {
    const top = index * LINE - pane.scrollTop * stretch();
    if (top < 0 || top + LINE > room()) pane.scrollTop = (index * LINE - room() / 2) / stretch();
    draw();
  }
  function stepOf(key) {
    const page = Math.max(1, Math.floor(room() / LINE) - 1);
    return { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[key];
  }
  pane.addEventListener('scroll', draw);
  addEventListener('resize', draw, { signal });
  return { draw, reveal, stepOf };
}
`;

const INSPECTOR = `
function inspector(root, { bytes, words, table, glyphAt, origin = 0 }, { signal, onChoose } = {}) {
  const BLOCK = 1024;
  const [hexPane, treePane, statusBar] = ['hex', 'tree', 'status'].map((id) => root.getElementById(id));
  const rows = [];
  for (let at = 0, fields = 0; at < table.length; at += 7) {
    const [role, parent, label, kind, start, bits, text] = table.slice(at, at + 7);
    const row = { index: rows.length, role: words[role], parent: rows[parent], label: words[label], kind: words[kind],
      start, bits, text: words[text], first: Math.floor(start / 8), open: true };
    row.end = bits === 0 ? row.first : Math.ceil((start + bits) / 8);
    row.depth = row.parent ? row.parent.depth + 1 : 0;
    if (row.role === 'field') row.hue = 35 + ((fields++ * 107) % 280); // red is for faults
    rows.push(row);
  }

  // Of the fields that share a byte, the shortest gives it its colour: a target, and not the padding that holds it.
  const extent = (row) => (row.role === 'failed' ? 0 : row.role === 'invalid' ? Infinity : row.end - row.first);
  const blocks = new Map();
  function rowAt(byte) {
    const base = byte - (byte % BLOCK);
    if (!blocks.has(base)) {
      const owners = blocks.set(base, []).get(base);
      for (const row of rows) {
        const end = row.role === 'container' ? 0 : Math.min(row.end - base, BLOCK);
        for (let i = Math.max(0, row.first - base); i < end; i++)
          if (!owners[i] || extent(row) < extent(owners[i])) owners[i] = row;
      }
    }
    return blocks.get(base)[byte - base];
  }

  let listed = [];
  let litRow;
  let litByte = -1;

  function element(className, text, row) {
    const made = document.createElement(text === undefined ? 'div' : 'span');
    made.className = className;
    if (text !== undefined) made.textContent = text;
    if (row?.hue !== undefined) {
      made.classList.add('swatch');
      made.style.setProperty('--hue', row.hue);
    } else if (row) made.classList.add(row.role);
    return made;
  }

  function hexLine(index) {
    const line = element('line');
    const pairs = [];
    const letters = [];
    for (let at = index * 16; at < index * 16 + 16; at++) {
      const pair = bytes[at]?.toString(16).padStart(2, '0') ?? '';
      const row = rowAt(at);
      const glyph = pair && glyphAt(at, row);
      const cells = [element('byte', pair, row), element('glyph', glyph, row)];
      // A wide character reaches over the cell of its second byte, so it must be painted after that.
      if (glyph > '\\u07ff') cells[1].style.zIndex = 1;
      if (pair) for (const cell of cells) cell.dataset.byte = at;
      pairs.push(cells[0]);
      letters.push(cells[1]);
    }
    line.append(element('address', origin + index * 16), ...pairs, ...letters);
    return line;
  }

  const offsetOf = (row, from = origin) => from + row.first + (row.start % 8 ? '.' + (row.start % 8) : '');

  function pathOf(row) {
    if (!row.parent?.parent || row.role === 'gap') return row.label;
    return pathOf(row.parent) + (row.label[0] === '[' ? '' : '.') + row.label;
  }

  function treeLine(index) {
    const row = listed[index];
    const line = element('line ' + row.role);
    line.id = 'row' + row.index;
    line.dataset.row = row.index;
    line.title = pathOf(row);
    line.setAttribute('role', 'treeitem');
    line.setAttribute('aria-level', row.depth + 1);
    if (row.role === 'container') line.setAttribute('aria-expanded', row.open);
    const twist = '  '.repeat(row.depth) + (row.role !== 'container' ? '  ' : row.open ? '▾ ' : '▸ ');
    line.append(element('address', offsetOf(row)), element('', twist), element('name', row.label, row),
      element('kind', row.kind), element('value', row.text.slice(0, 400)));
    return line;
  }

  function paint() {
    for (const cell of hexPane.querySelectorAll('[data-byte]')) {
      cell.classList.toggle('lit', cell.dataset.byte >= litRow?.first && cell.dataset.byte < litRow.end);
    }
    for (const line of treePane.querySelectorAll('[data-row]')) {
      const row = rows[line.dataset.row];
      const holdsByte = (row.role !== 'container' || !row.open) && litByte >= row.first && litByte < row.end;
      line.classList.toggle('lit', row === litRow || holdsByte);
    }
  }

  const hexView = listView(hexPane, () => Math.ceil(bytes.length / 16), hexLine, paint, { signal });
  const treeView = listView(treePane, () => listed.length, treeLine, paint, { signal });

  function list() {
    for (const row of rows) row.hidden = Boolean(row.parent && (row.parent.hidden || !row.parent.open));
    listed = rows.filter((row) => !row.hidden);
    treeView.draw(true);
  }

  // The pane under the pointer never scrolls, since that would bring another line under it.
  function light(row, byte, pointedAt) {
    if (!row) return;
    litRow = row;
    litByte = byte;
    const size = row.bits % 8 ? row.bits + ' bit' : row.bits / 8 + ' byte';
    const place = 'at ' + offsetOf(row) + (origin ? ' (' + offsetOf(row, 0) + ' in the record)' : '');
    statusBar.textContent = [pathOf(row), place, size + (size.startsWith('1 ') ? '' : 's'), row.kind, row.text]
      .filter(Boolean).join('  ·  ');
    treePane.setAttribute('aria-activedescendant', 'row' + row.index);
    let shown = row;
    while (shown.hidden) shown = shown.parent;
    if (pointedAt !== hexPane) hexView.reveal(Math.floor((byte < 0 ? row.first : byte) / 16));
    if (pointedAt !== treePane) treeView.reveal(listed.indexOf(shown));
  }

  function choose(row, byte, pointedAt) {
    light(row, byte, pointedAt);
    if (row) onChoose?.(row.index);
  }

  function setOpen(row, open) {
    if (row?.role !== 'container') return;
    row.open = open;
    list();
  }

  const within = (index, count) => Math.max(0, Math.min(count - 1, index));
  const chooseByte = (byte) => choose(rowAt(byte), byte);
  const rowUnder = (event) => rows[event.target.closest('[data-row]')?.dataset.row];
  for (const [kind, act] of [['pointermove', light], ['click', choose]]) {
    hexPane.addEventListener(kind, ({ target: { dataset: { byte } } }) => byte && act(rowAt(+byte), +byte, hexPane));
    treePane.addEventListener(kind, (event) => act(rowUnder(event), -1, treePane));
  }
  treePane.addEventListener('click', (event) => setOpen(rowUnder(event), !rowUnder(event)?.open));
  const onTab = (pane, act) => pane.addEventListener('focus', () => pane.matches(':focus-visible') && act());
  onTab(hexPane, () => chooseByte(litByte < 0 ? (litRow?.first ?? 0) : litByte));
  onTab(treePane, () => choose(litRow ?? rows[0], -1));
  hexPane.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? hexView.stepOf(event.key) * 16;
    if (!step) return;
    event.preventDefault();
    chooseByte(within(Math.max(0, litByte) + step, bytes.length));
  });
  treePane.addEventListener('keydown', (event) => {
    const step = treeView.stepOf(event.key);
    const open = { ArrowLeft: false, ArrowRight: true, Enter: !litRow?.open }[event.key];
    if (!step && open === undefined) return;
    event.preventDefault();
    if (step) choose(listed[within(listed.indexOf(litRow) + step, listed.length)], -1);
    else setOpen(litRow, open);
  });

  list();
  hexView.draw();
  const failed = rows.find((row) => row.role === 'failed');
  if (failed) {
    hexView.reveal(Math.floor(failed.first / 16));
    treeView.reveal(listed.indexOf(failed));
  }
  return { choose: (index) => choose(rows[index], -1) };
}
`;

export const PAGE_FUNCTIONS = LIST_VIEW + INSPECTOR;

export const PAGE_SCRIPT = `
'use strict';
${PAGE_FUNCTIONS}
const { hex, text, words, table } = JSON.parse(document.getElementById('data').textContent);
const glyphs = [...text];
const bytes = new Uint8Array(hex.length / 2).map((_, i) => parseInt(hex.slice(i * 2, i * 2 + 2), 16));
inspector(document, { bytes, words, table, glyphAt: (at) => glyphs[at] });
`;
