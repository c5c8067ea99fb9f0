export const STYLE_SHEET = `
body { max-width: 68rem; margin: 2.5rem auto 5rem; padding: 0 1.25rem; color: #222;
  background: white; font: 15px/1.5 Helvetica, Arial, sans-serif; }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin: 2.5rem 0 0.6rem; font-size: 1.15rem; break-after: avoid; }
p, figcaption { max-width: 46rem; margin: 0.5rem 0; }
.note, figcaption, output { color: #555; font-size: 0.9rem; }
.verdict { max-width: 49rem; padding: 0.55rem 0.9rem; border-left: 4px solid #009e73;
  background: #eef8f4; }
.verdict.bad { border-color: #c4320a; background: #fdf0ea; font-weight: bold; }
figure { margin: 0; break-inside: avoid; }
figure svg { width: 100%; max-width: 51rem; height: auto; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; border-block: 1.5px solid #222; font-size: 0.88rem;
  font-variant-numeric: tabular-nums; }
th, td { padding: 0.22rem 0.7rem; text-align: right; vertical-align: top; white-space: nowrap; }
th { border-bottom: 1px solid #222; vertical-align: bottom; }
th.text, td.text { text-align: left; }
td.text { max-width: 34rem; overflow: hidden; text-overflow: ellipsis; }
td.text:hover { white-space: pre-wrap; overflow-wrap: anywhere; }
tr.group:not(:first-child) { border-top: 1px solid #bbb; }
.sortable table { min-width: 100%; font-size: 0.82rem; }
.sortable th, .sortable td { padding-inline: 0.45rem; }
.sortable tbody tr:nth-child(even) { background: #f5f5f5; }
th button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
th button:hover { text-decoration: underline; }
[aria-sort="ascending"] button::after { content: " ↑"; }
[aria-sort="descending"] button::after { content: " ↓"; }
.controls { display: flex; gap: 0.5rem; align-items: center; margin: 0.6rem 0; }
.controls input { min-width: 0; margin-right: auto; }
.controls input, .controls button { padding: 0.2rem 0.6rem; border: 1px solid #bbb;
  border-radius: 3px; background: white; font: inherit; font-size: 0.88rem; }
@media print { .controls input, .controls button { display: none; } }
`;
