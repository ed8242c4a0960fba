#pragma once

#include <string_view>

namespace qmpc::cli {

inline constexpr std::string_view diagram_style =
    R"css(body { font: 15px/1.4 system-ui, sans-serif; color: #1b1b1b; background: #fff; margin: 0; padding: .5rem 1rem; --gap: 1.9rem; --ink: #555; }
h1 { font-size: 1.35rem; margin: .4rem 0 .7rem; }
h2 { font-size: 1rem; margin: 0 0 .3rem; }
h3 { font-size: .9rem; margin: .3rem 0; }
a { color: #005a9c; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; }
#summary { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr) minmax(0, 4fr); gap: .7rem; margin-bottom: .6rem; }
#summary section { border: 1px solid #ccc; border-radius: .3rem; padding: .5rem .7rem; overflow-wrap: anywhere; }
#summary p, #summary ul { margin: .2rem 0; }
#summary ul { padding-left: 1.1rem; }
#summary small { display: block; color: #555; }
.legend { color: #555; font-size: .9em; margin: .5rem 0; }
summary { cursor: pointer; padding: .15rem 0; }
details details { margin-left: 1rem; }
h1 span, summary span { padding: 0 .4rem; border-radius: .25rem; font-size: .85em; font-weight: normal; white-space: nowrap; }
.passed { background: #d3efdf; }
.failed, .changed, .added, .dropped { background: #fde3e0; --ink: #b3261e; }
.decision { background: #dde7f5; --ink: #1a4f8b; }
.sides { display: flex; gap: 1rem; align-items: flex-start; }
.side { flex: 1; min-width: 0; max-height: 85vh; overflow: auto; border: 1px solid #ddd; padding: 0 .4rem; }
.row { display: grid; grid-template-columns: 2.6rem calc(var(--seats) * var(--gap)) minmax(16rem, 1fr); min-width: min-content; font: 12px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; scroll-margin-top: 6rem; }
.row:target { outline: 2px solid #e0a800; outline-offset: -2px; }
.head { position: sticky; top: 0; z-index: 1; background: #fff; border-bottom: 1px solid #ccc; color: #555; }
.seats { display: flex; }
.seats span { flex: none; width: var(--gap); text-align: center; font-size: 10px; white-space: nowrap; }
.corrupt { color: #b3261e; font-weight: bold; }
.lane { position: relative; background: linear-gradient(90deg, transparent 48%, #ddd 48%, #ddd 52%, transparent 52%) 0 0 / var(--gap); }
.lane > * { position: absolute; top: 9px; left: calc((var(--at) + .5) * var(--gap)); }
.lane u { width: calc(var(--span) * var(--gap)); border-top: 1px solid var(--ink); }
.lane b { width: 7px; height: 7px; margin: -3px; border-radius: 50%; background: var(--ink); }
.lane i, .lane em { margin-top: -3.5px; border: 4px solid transparent; }
.lane i { margin-left: -7px; border-left: 7px solid var(--ink); }
.lane em { margin-left: -4px; border-right: 7px solid var(--ink); }
.dropped u { border-top-style: dashed; }
.decision u, .decision .lane b { display: none; }
.decision .lane i, .decision .lane em { margin-left: -4px; border: 4px solid var(--ink); }
@media (max-width: 50rem) { #summary, .sides { display: block; } }
)css";

}  // namespace qmpc::cli
