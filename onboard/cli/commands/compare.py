"""`rollwatch compare`: rank hulls and refits."""

from pathlib import Path

import click
from rich.console import Console
from rich.progress import Progress
from rich.table import Table
from rich.text import Text

from onboard.cli.common import json_option, print_json, warn
from onboard.cli.printing import STYLES, plain_console
from onboard.design import wording
from onboard.design.appraisal import Appraisal, Brief, appraise, appraise_variant
from onboard.design.ranking import Ranking
from onboard.errors import InputError
from onboard.files.mistakes import refusal
from onboard.files.study_file import load_study, study_path
from onboard.language import joined, tr, translated


@click.command()
@click.argument("study")
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), metavar="FILE.html", help="Write a report.")
@click.option("--optimise", is_flag=True, help="Also search between the steps of the study's ranges.")
@json_option
def command(study: str, output: Path | None, optimise: bool, as_json: bool) -> None:
    """Rank hulls and refits by stability, power and cost.

    STUDY is a path, or one of the examples: kim-seiners, koh-ferry, park-her, ferry-refit.

    \b
    Example:
      rollwatch compare koh-ferry --output koh.html
    """
    brief = load_study(study)
    if optimise and not brief.study.vary.spans:
        raise InputError(f"{study}: --optimise needs ranges to search. Add a [vary] table")
    if output is not None and (output.suffix.lower() not in (".html", ".htm") or not output.parent.is_dir()):
        raise InputError(f"{output}: give the report a name that ends in .html, in a folder that exists")
    for name, vessel in brief.vessels.items():
        for warning in vessel.warnings:
            warn(joined([name, warning], ": "))
    ranking = Ranking(brief, tuple(_appraisals(brief, study_path(study), optimise)))
    if as_json:
        print_json(ranking.to_json())
    else:
        _show(ranking)
    if output is not None:
        _write(ranking, output)


def _appraisals(brief: Brief, path: Path, optimise: bool) -> list[Appraisal]:
    console, listed, mistakes = Console(stderr=True), [], []
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(tr("Comparing"), total=len(brief.study.alternative) + len(brief.study.generated))
        for number, alternative in enumerate(brief.study.listed, 1):
            try:
                listed.append(appraise(brief, alternative))
            except InputError as error:
                mistakes.append(f"alternative[{number}]: {error}")
            progress.advance(task)
        if mistakes:
            raise refusal(path, mistakes)
        grid = []
        for alternative in brief.study.generated:
            grid.append(appraise_variant(brief, alternative))
            progress.advance(task)
        if grid and all(each.impossible for each in grid):
            raise refusal(path, [f"vary: no variant can be built: {grid[0].impossible}"])
        if optimise:
            from onboard.design.optimise import MOST_TRIALS, optimum  # scipy is slow to import

            search = progress.add_task(tr("Searching"), total=MOST_TRIALS)
            if (found := optimum(brief, grid, lambda: progress.advance(search))) is None:
                warn(tr("The search found nothing between the steps that passes and does better."))
            else:
                grid.append(found)
    return listed + grid


def _show(ranking: Ranking) -> None:
    console = plain_console()
    ranked, reasons, columns = ranking.ranked, ranking.reasons(), wording.columns(ranking)
    table = Table(box=None, pad_edge=False, collapse_padding=True, header_style="bold")
    table.add_column(tr("Alternative"), overflow="fold")
    for heading, cells in columns.items():
        table.add_column(heading.replace(" ", "\n"), justify="right", min_width=max(map(len, cells)), no_wrap=True)
    table.add_column(tr("Stability"), no_wrap=True)
    table.add_column(tr("Why it lost"), overflow="fold")
    for each, *figures in zip(ranked, *columns.values(), strict=True):
        stability = Text(wording.stability_word(each), STYLES[each.passed])
        table.add_row(Text(each.name), *figures, stability, Text(translated(reasons[each.name]) or tr("Best")))
    title, speed_kn = ranking.brief.title, ranking.brief.speed_kn
    console.print(
        tr("{name}, at {speed:g} kn", name=title, speed=speed_kn) if speed_kn else title, style="bold", end="\n\n"
    )
    console.print(table, "")
    for note in _notes(ranking):
        console.print(note, style="dim")
    console.print(translated(ranking.verdict()), style="bold")


def _notes(ranking: Ranking) -> list[str]:
    """Those that hold for all, and for the best. A terminal has no room for the rest, so they are counted."""
    (first, *others), shared = ranking.ranked, ranking.shared_notes()
    lines = [*map(translated, shared)] + [f"{first.name}: {note}" for note in wording.own_notes(first, shared)]
    if noted := sum(bool(wording.own_notes(each, shared)) for each in others):
        lines.append(tr("Notes on ranges and proportions for {count:d} more are in --output and --json.", count=noted))
    return [*lines, ""] if lines else []


def _write(ranking: Ranking, output: Path) -> None:
    from onboard.design.report import html_report

    try:
        output.write_text(html_report(ranking), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{output}: cannot be written ({error.strerror}). Give another name or folder") from None
    click.echo(tr("Wrote {name}.", name=output), err=True)
