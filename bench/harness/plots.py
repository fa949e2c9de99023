"""The plots of docs/accuracy.md, and that of the speed-up."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harness.program import Figures
from harness.tables import deviation, mean

Curve = Mapping[float, Sequence[Figures]]  # the draws at each true overlap
Calibration = Sequence[tuple[float, float, int]]  # stated, observed, and of how many claims

FEWEST_CLAIMS = 30
PANELS = {"nmi_lfk": "NMI (LFK)", "overlap": "Overlap found", "wall": "Seconds"}
# Both differ, so that the curves can be told apart without colour.
STYLES = [("#0072b2", "o"), ("#d55e00", "s"), ("#009e73", "^"), ("#cc79a7", "D")]


def draw(
    path: Path, curves: Mapping[str, Curve], published: Mapping[str, dict[int, float]]
) -> None:
    """`published` holds the paper's NMI by overlap, under the legend's words for it."""
    figure = Figure(figsize=(9, 3.1), layout="constrained")
    panels = dict(zip(PANELS, figure.subplots(1, len(PANELS)), strict=True))
    for key, axes in panels.items():
        for (label, curve), (colour, marker) in zip(curves.items(), STYLES, strict=False):
            axes.errorbar(
                list(curve),
                [mean(sample, key) for sample in curve.values()],
                [deviation(sample, key) for sample in curve.values()],
                label=label,
                color=colour,
                marker=marker,
                markersize=4,
            )
        axes.set(title=PANELS[key], xlabel="True overlap")
        axes.set_xlim(left=0)
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
    for label, nmi in published.items():
        panels["nmi_lfk"].plot(list(nmi), list(nmi.values()), "x--", color="0.35", label=label)
    panels["nmi_lfk"].set_ylim(0, 1.03)
    panels["overlap"].axline((0, 0), slope=1, color="0.6", linestyle=":", zorder=0)
    panels["wall"].set_ylim(bottom=0)
    handles, labels = panels["nmi_lfk"].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)
    figure.savefig(path, dpi=100, metadata={"Software": None})


def draw_calibration(path: Path, panels: Mapping[str, Mapping[str, Calibration]]) -> None:
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    for (title, curves), axes in zip(panels.items(), figure.subplots(1, len(panels)), strict=True):
        for (label, curve), (colour, marker) in zip(curves.items(), STYLES, strict=False):
            points = [point for point in curve if point[2] >= FEWEST_CLAIMS]
            stated, observed = ([point[i] for point in points] for i in (0, 1))
            axes.plot(stated, observed, label=label, color=colour, marker=marker, markersize=4)
        axes.axline((0, 0), slope=1, color="0.6", linestyle=":", zorder=0)
        axes.set(title=title, xlabel="Stated confidence", ylabel="Share that a fresh run has")
        axes.set(xlim=(0.3, 1.03), ylim=(0.3, 1.03))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
    )
    figure.savefig(path, dpi=100, metadata={"Software": None})


def draw_scaling(
    path: Path, measured: Mapping[int, Sequence[float]], projected: Mapping[int, float]
) -> None:
    """Both hold speed-ups by the number of threads, the first one for each run."""
    figure = Figure(figsize=(5.5, 4), layout="constrained")
    axes = figure.subplots()
    most = max(*measured, 64)
    bounds = {cores: speedup for cores, speedup in projected.items() if cores <= most}
    middles = [median(runs) for runs in measured.values()]
    ranges = [[abs(end(runs) - median(runs)) for runs in measured.values()] for end in (min, max)]
    (blue, circle), (orange, square), *_ = STYLES
    axes.plot([1, most], [1, most], color="0.6", linestyle=":", label="ideal")
    axes.plot(list(bounds), list(bounds.values()), f"{square}--", color=orange, label="projected")
    axes.errorbar(list(measured), middles, ranges, color=blue, marker=circle, label="measured")
    axes.set(xlabel="Threads", ylabel="Speed-up over one thread", xscale="log", yscale="log")
    ticks = [2**i for i in range(most.bit_length())]
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(ticks, [str(tick) for tick in ticks])
        axis.set_ticks([], minor=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=120, metadata={"Software": None})
