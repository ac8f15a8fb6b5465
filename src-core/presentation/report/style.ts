import { FONT_FAMILY } from '../chart/theme'

export const REPORT_STYLE = `
body { font: 14px/1.5 system-ui, '${FONT_FAMILY}', sans-serif; color: #1c2128; background: #fff; max-width: 940px; margin: 40px auto; padding: 0 24px; }
h1 { font-size: 26px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 21px; margin: 40px 0 0; padding-bottom: 4px; border-bottom: 2px solid #1c2128; break-after: avoid; }
h2.page { break-before: page; }
h3 { font-size: 17px; margin: 26px 0 2px; break-after: avoid; overflow-wrap: anywhere; }
.opening { break-inside: avoid; }
.meta, figcaption, dt, .note { color: #56606b; font-size: 12px; }
.meta { margin: 0 0 12px; break-after: avoid; }
.verdict { font-size: 14px; margin: 10px 0; padding: 8px 14px; background: #eef7f3; border-left: 4px solid #007a5a; break-inside: avoid; }
.verdict .meta { display: block; margin: 0; }
.verdict .caveat { color: #7a5600; }
.headline { font-size: 15px; font-weight: 600; }
.remark { margin: 6px 0; padding: 7px 12px; border-left: 4px solid #c5cad1; break-inside: avoid; }
.warning { margin: 6px 0; padding: 7px 12px; background: #fdf6e3; border-left: 4px solid #b88400; break-inside: avoid; }
.notes { white-space: pre-wrap; overflow-wrap: anywhere; margin: 12px 0; padding: 8px 12px; background: #f3f5f7; }
dl { display: grid; grid-template-columns: repeat(4, 1fr); gap: 8px 18px; margin: 16px 0; break-inside: avoid; }
dd { margin: 0; overflow-wrap: anywhere; }
.figures { display: grid; gap: 16px; margin: 10px 0; break-inside: avoid; }
.of-2 { grid-template-columns: 1fr 1fr; }
.of-3 { grid-template-columns: 1fr 1fr 1fr; }
figure { margin: 0; min-width: 0; }
figure svg { width: 100%; height: auto; }
table { border-collapse: collapse; margin: 18px 0 4px; font-size: 13px; font-variant-numeric: tabular-nums; }
tr { break-inside: avoid; }
.short { display: inline-block; vertical-align: top; max-width: 100%; margin-right: 28px; break-inside: avoid; }
.short .note { width: 0; min-width: 100%; }
thead, tbody tr:nth-child(-n + 2) { break-after: avoid; }
caption { text-align: left; font-weight: 600; padding-bottom: 4px; break-after: avoid; white-space: nowrap; }
th, td { padding: 3px 0 3px 22px; text-align: right; border-bottom: 1px solid #e0e4e8; }
th { font-weight: 600; border-bottom-color: #1c2128; }
th:first-child, td:first-child { padding-left: 0; }
.text { text-align: left; }
td.text { min-width: 7em; overflow-wrap: anywhere; }
td.number { white-space: nowrap; }
.note { margin: 0; break-before: avoid; }
@page { margin: 16mm; }
@media print { body { margin: 0; padding: 0; zoom: 0.8; print-color-adjust: exact; } }
`
