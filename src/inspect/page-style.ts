/** Also the playground's, which gives it the same variables. */
export const PANES_STYLE = `
* { box-sizing: border-box; }
body, :host { font: 13px/22px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
footer { flex: none; height: 56px; padding: 6px 16px; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; }
.panes { flex: 1; min-height: 0; display: flex; border-block: 1px solid var(--rule); }
.pane { overflow: auto; outline-offset: -2px; overflow-anchor: none; }
.pane > div { position: relative; overflow-y: clip; }
#hex { flex: none; width: calc(78ch + 16px); border-right: 1px solid var(--rule); }
#tree { flex: 1; min-width: 0; }
@container (max-width: 980px) {
  .panes { flex-direction: column; }
  #hex { flex: none; max-height: 40%; width: auto; border-right: 0; border-bottom: 1px solid var(--rule); }
}
@container (max-width: 600px) {
  .pane .kind, .pane .glyph { display: none; }
  .pane .line > .address { width: auto; min-width: 4ch; }
  .pane .byte { width: 2.6ch; }
  .pane .value { margin-left: 1ch; }
}
.line { position: absolute; left: 0; right: 0; height: 22px; display: flex; white-space: pre; cursor: default; }
.line > * { flex: none; }
.address { width: 9ch; padding-right: 1ch; text-align: right; color: var(--faint); }
.byte { width: 3ch; text-align: center; }
.glyph { width: 1ch; }
.byte + .glyph { margin-left: 2ch; }
.swatch { background: hsl(var(--hue) 65% var(--tint)); }
.name { padding: 0 .5ch; border-radius: 3px; }
.kind { margin: 0 1.5ch 0 1ch; color: var(--faint); }
.line > .value { flex: 1; min-width: 12ch; overflow: hidden; text-overflow: ellipsis; }
.container { cursor: pointer; }
.gap, .unread, .invalid { color: var(--faint); }
.failed { color: var(--bad); font-weight: 700; }
.byte.failed, .glyph.failed { background: var(--bad); color: var(--paper); }
.pane .lit, .pane .lit * { background: var(--lit); color: var(--on-lit); }
`;

export const PAGE_STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1b1f24; --faint: #59636e; --rule: #d1d9e0;
  --tint: 90%; --lit: #0b57d0; --on-lit: #fff; --bad: #b3261e; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #0f1216; --ink: #e6edf3; --faint: #9aa5b1; --rule: #30363d;
    --tint: 21%; --lit: #a8c7fa; --on-lit: #0f1216; --bad: #ffa198; }
}
body { margin: 0; height: 100vh; display: flex; flex-direction: column; background: var(--paper); color: var(--ink);
  container-type: inline-size; }
header, noscript pre { padding: 8px 16px; }
h1 { margin: 0; font: 600 18px/28px system-ui, sans-serif; }
small { font-size: 13px; font-weight: 400; color: var(--faint); margin-left: 8px; }
.error { margin: 4px 0 0; color: var(--bad); overflow-wrap: anywhere; }
${PANES_STYLE}`;
