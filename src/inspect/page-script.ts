// Text, not a function turned into text: a user's bundler may rewrite functions to need helpers that the page lacks.
// Only the lines in sight exist as elements, and data reaches them through textContent alone.
export const PAGE_SCRIPT = `
'use strict';
const LINE = 22;
const [hexPane, treePane, statusBar, data] = ['hex', 'tree', 'status', 'data'].map((id) => document.getElementById(id));
const { hex, text: column, words, table } = JSON.parse(data.textContent);
const glyphs = [...column];
const length = hex.length / 2;
const rows = [];
const rowAtByte = new Int32Array(length).fill(-1);

// Of the fields that share a byte, the shortest gives it its colour: a target, and not the padding that holds it.
const extent = (row) => (row.role === 'failed' ? 0 : row.role === 'invalid' ? Infinity : row.end - row.first);
const outshines = (row, other) => !other || extent(row) < extent(other);
for (let at = 0, fields = 0; at < table.length; at += 7) {
  const [role, parent, label, kind, start, bits, text] = table.slice(at, at + 7);
  const row = { index: rows.length, role: words[role], parent: rows[parent], label: words[label], kind: words[kind],
    start, bits, text: words[text], first: Math.floor(start / 8), open: true };
  row.end = bits === 0 ? row.first : Math.ceil((start + bits) / 8);
  row.depth = row.parent ? row.parent.depth + 1 : 0;
  if (row.role === 'field') row.hue = 35 + ((fields++ * 107) % 280); // red is for faults
  if (row.role !== 'container') {
    for (let i = row.first; i < row.end; i++) if (outshines(row, rows[rowAtByte[i]])) rowAtByte[i] = row.index;
  }
  rows.push(row);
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
  const bytes = [];
  const letters = [];
  for (let at = index * 16; at < index * 16 + 16; at++) {
    const pair = hex.slice(at * 2, at * 2 + 2);
    const row = rows[rowAtByte[at]];
    const cells = [element('byte', pair, row), element('glyph', glyphs[at] ?? '', row)];
    // A wide character reaches over the cell of its second byte, so it must be painted after that.
    if (glyphs[at] > '\\u07ff') cells[1].style.zIndex = 1;
    if (pair) for (const cell of cells) cell.dataset.byte = at;
    bytes.push(cells[0]);
    letters.push(cells[1]);
  }
  line.append(element('address', index * 16), ...bytes, ...letters);
  return line;
}

const offsetOf = (row) => row.first + (row.start % 8 ? '.' + (row.start % 8) : '');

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
    element('kind', row.kind), element('value', row.text));
  return line;
}

function view(pane, count, makeLine) {
  const lines = new Map();
  function draw(afresh) {
    pane.firstChild.style.height = count() * LINE + 'px';
    const first = Math.max(0, Math.floor(pane.scrollTop / LINE) - 8);
    const end = Math.min(count(), first + Math.ceil(pane.clientHeight / LINE) + 16);
    for (const [index, line] of lines) {
      if (afresh === true || index < first || index >= end) lines.delete(index) && line.remove();
    }
    for (let index = first; index < end; index++) {
      if (lines.has(index)) continue;
      const line = makeLine(index);
      line.style.top = index * LINE + 'px';
      pane.firstChild.insertBefore(line, [...lines].filter(([i]) => i > index).sort((a, b) => a[0] - b[0])[0]?.[1] ?? null);
      lines.set(index, line);
    }
    paint();
  }
  function reveal(index) {
    const top = index * LINE - pane.scrollTop;
    if (top < 0 || top + LINE > pane.clientHeight) pane.scrollTop = index * LINE - pane.clientHeight / 2;
    draw();
  }
  pane.addEventListener('scroll', draw);
  addEventListener('resize', draw);
  return { draw, reveal };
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

const hexView = view(hexPane, () => Math.ceil(length / 16), hexLine);
const treeView = view(treePane, () => listed.length, treeLine);

function list() {
  for (const row of rows) row.hidden = Boolean(row.parent && (row.parent.hidden || !row.parent.open));
  listed = rows.filter((row) => !row.hidden);
  treeView.draw(true);
}

function light(row, byte) {
  litRow = row;
  litByte = byte;
  const size = row.bits % 8 ? row.bits + ' bit' : row.bits / 8 + ' byte';
  statusBar.textContent = [pathOf(row), 'at ' + offsetOf(row), size + (size.startsWith('1 ') ? '' : 's'), row.kind, row.text]
    .filter(Boolean).join('  ·  ');
  treePane.setAttribute('aria-activedescendant', 'row' + row.index);
  hexView.reveal(Math.floor((byte < 0 ? row.first : byte) / 16));
  let shown = row;
  while (shown.hidden) shown = shown.parent;
  treeView.reveal(listed.indexOf(shown));
}

function lightByte(byte) {
  if (rows[rowAtByte[byte]]) light(rows[rowAtByte[byte]], byte);
}

function setOpen(row, open) {
  if (row?.role !== 'container') return;
  row.open = open;
  list();
}

const rowUnder = (event) => rows[event.target.closest('[data-row]')?.dataset.row];
hexPane.addEventListener('pointerover', (event) => lightByte(Number(event.target.dataset.byte)));
treePane.addEventListener('pointerover', (event) => rowUnder(event) && light(rowUnder(event), -1));
treePane.addEventListener('click', (event) => setOpen(rowUnder(event), !rowUnder(event)?.open));
hexPane.addEventListener('focus', () => lightByte(litByte < 0 ? (litRow?.first ?? 0) : litByte));
treePane.addEventListener('focus', () => light(litRow ?? rows[0], -1));
hexPane.addEventListener('keydown', (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -16, ArrowDown: 16 }[event.key];
  if (!step) return;
  event.preventDefault();
  lightByte(Math.max(0, litByte) + step);
});
treePane.addEventListener('keydown', (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const open = { ArrowLeft: false, ArrowRight: true, Enter: !litRow?.open }[event.key];
  if (!step && open === undefined) return;
  event.preventDefault();
  if (step) light(listed[listed.indexOf(litRow) + step] ?? litRow, -1);
  else setOpen(litRow, open);
});

list();
hexView.draw();
const failed = rows.find((row) => row.role === 'failed');
if (failed) {
  hexView.reveal(Math.floor(failed.first / 16));
  treeView.reveal(listed.indexOf(failed));
}
`;
