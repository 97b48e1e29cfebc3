export const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2430; background: #fff; max-width: 1500px; margin: 2rem auto; padding: 0 1.5rem; }
h1 { font-size: 1.9rem; margin-bottom: 0.3rem; }
h2 { font-size: 1.4rem; margin: 0; }
h3, summary { font-size: 1rem; font-weight: 600; margin: 1.4rem 0 0.5rem; }
summary { cursor: pointer; }
section { border-top: 2px solid #1d2430; margin-top: 3rem; padding-top: 1rem; }
a { color: #1558b0; text-decoration: none; }
a:hover { text-decoration: underline; }
p, li { max-width: 60rem; }
small { font-weight: 400; color: #5a6472; }
h2 small, th small { display: block; }
h2 small { font-size: 1rem; }
code { font-size: 0.8rem; color: #5a6472; overflow-wrap: anywhere; }
table { border-collapse: collapse; font-size: 0.8rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.22rem 0.45rem; text-align: right; border-bottom: 1px solid #e3e6eb; }
td { white-space: nowrap; }
th:first-child, .words { text-align: left; }
tbody th { font-weight: 400; max-width: 44rem; }
thead { border-bottom: 1.5px solid #1d2430; }
tfoot { font-weight: 600; border-top: 1.5px solid #1d2430; }
.overview { font-size: 0.95rem; margin-top: 1.5rem; }
.overview td { text-align: center; }
.first { border-left: 1px solid #c3c9d2; }
.group { text-align: center; }
.minor, .notes { font-size: 0.78rem; color: #5a6472; }
.notes { margin: 0.35rem 0; max-width: 48rem; }
ol.notes { padding-left: 1.2rem; }
.scroll { overflow-x: auto; max-width: 100%; }
.beside { display: flex; flex-wrap: wrap; gap: 0.5rem 1.5rem; align-items: flex-start; }
.plot { flex: 1 1 300px; max-width: 420px; text-align: center; }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)); gap: 1rem; }
figure { margin: 0; font-size: 0.85rem; }
figure img { width: 100%; }
figure code { display: block; font-size: 0.7rem; }
.tag { display: inline-block; padding: 0.15rem 0.5rem; border-radius: 4px; font-size: 0.8rem; white-space: nowrap; }
.reproduced { background: #e2f4e6; color: #17662f; }
.known { background: #fdf1d0; color: #7a5400; }
.unexplained { background: #fde0de; color: #b0231a; }
.not-run { background: #f1f3f5; color: #68717d; }
.bar { display: flex; width: 9rem; height: 0.7rem; border-radius: 3px; overflow: hidden; }
.bar .reproduced, .bar .known, .bar .unexplained { background: currentColor; }
.bar .reproduced { color: #2f9e4f; }
.bar .known { color: #e6ab1e; }
.bar .not-run { background: #d9dde3; }
.alarm { border-left: 4px solid #b0231a; padding-left: 1rem; color: #b0231a; }
`;
