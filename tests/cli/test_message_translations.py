"""Warnings, errors and help in Italian. Run translations.py to print what is missing."""

import itertools
import json
import re
import signal
import subprocess

import pytest
import roadlint as api
from roadlint import _core

import messages
import translations

PLAN = """<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments>
<Alignment name="{name}"/><Alignment name="A"><CoordGeom>
<Line length="90"><Start>0 0</Start><End>0 100</End></Line></CoordGeom></Alignment>
</Alignments></LandXML>"""


def italian(english):
    return _core.tr_message(english, "it")


def test_no_message_lacks_a_translation():
    known = {key for _, key, _ in translations.entries()}
    assert {key: path.name for key, path in messages.raised_messages() if key not in known} == {}


def test_the_extraction_rebuilds_whole_sentences():
    source = '''void f() {  // "a comment"
      title = "not a message";
      warnings.push_back(fmt::format("{} has {:.1f} " "point{}", name, n, n == 1 ? "" : "s"));
      if (bad) { throw InputError("no layer '" + name + "' in {"); }
      throw InputError(tr("said in place"));
    }'''
    scan = messages.Scan()
    scan.walk(messages.tree_of(source), False)
    assert [each for each, _ in scan.found if messages.is_prose(each)] == [
        "{} has {:.1f} point", "{} has {:.1f} points", "no layer '{}' in {{"]


def filled(pattern, values):
    numbers = itertools.count()
    return translations.SLOT.sub(
        lambda slot: slot[0][0] if slot[0] in ("{{", "}}") else
        values[int(slot[1] or next(numbers))], pattern.replace("~{", "{"))


@pytest.mark.parametrize("name", ["tangent", "is empty", "a: the length is missing; line 3", "è 道"])
def test_every_message_is_translated_around_its_arguments(name):
    """The expected text is the catalogue's own, filled in without any matching."""
    catalogue = {key: value for _, key, value in translations.entries()}
    wrong = []
    for key in {key for key, _ in messages.raised_messages()} & set(catalogue):
        slots = [each for each in translations.SLOT.finditer(key) if each[0] not in ("{{", "}}")]
        values = [name if re.match(r"(['\"])\{\}\1", key[max(slot.start() - 1, 0):]) else
                  "" if re.search(r"['\"a-z}]$", key[:slot.start()]) else f"{11 + i}.5"
                  for i, slot in enumerate(slots)]
        english, expected = filled(key, values), filled(catalogue[key], values)
        prefixes = [("", "")]
        if not key.startswith(("{}: ", ";", ",", " ")) and len(key.split()) > 3:
            prefixes.append(("my a/is empty.xml: line 12: ", "my a/is empty.xml: riga 12: "))
        wrong += [(italian(before + english), after + expected) for before, after in prefixes
                  if italian(before + english) != after + expected]
    assert wrong == []


@pytest.mark.parametrize("english, expected", [
    ("arc: is empty", "arc: è vuoto"),
    ("line 12.csv: is empty", "line 12.csv: è vuoto"),
    ("/the length is missing: is empty", "/the length is missing: è vuoto"),
    ("a.json: class: unknown road class 'arc'; did you mean 'tangent'?",
     "a.json: class: categoria di strada 'arc' sconosciuta; si intendeva 'tangent'?"),
    ("--traffic: unknown value 'x'; choose from: right, left",
     "--traffic: valore 'x' sconosciuto; valori ammessi: right, left"),
    ("the file's unit is the foot; it was read as the metre, as asked",
     "l'unità del file è il piede; come richiesto, è stato usato il metro"),
    ('the bends at point "V2" and point 3 overlap by 1.000 m: 3.000 m are needed between the '
     'points, which are 2.000 m apart',
     'le curve al vertice "V2" e al vertice 3 si sovrappongono di 1.000 m: tra i vertici servono '
     '3.000 m, ma essi distano 2.000 m'),
    ("a: is empty\nb: row 2, column C: the length is missing",
     "a: è vuoto\nb: riga 2, colonna C: manca lo sviluppo"),
    ("nothing to be had, at least not today", "nothing to be had, at least not today"),
    ("", "")])
def test_parts_are_translated_and_names_are_kept(english, expected):
    assert italian(english) == expected
    assert _core.tr_message(english, "en") == english


@pytest.mark.parametrize("piece", ["a: ", "line 1: ", "over ", '"', " ' ", "{}", "1 to ", "x" * 99])
def test_long_text_is_safe(piece):
    for count in 500, 900, 30_000:
        text = italian(piece * count)
        assert re.sub(r"\D", "", text) == re.sub(r"\D", "", piece * count) and len(text) >= count
    name = piece.replace('"', "") * 900
    assert italian(f'profile "{name}" is empty, and was left out') == (
        f'il profilo "{name}" è vuoto, ed è stato escluso')


def test_the_terminal_speaks_italian_and_json_does_not(roadlint, tmp_path):
    (tmp_path / "arc").write_text(PLAN.format(name="tangent"))
    done = roadlint("inspect", "arc", "--lang", "it", "--format", "json", "-o", "out.json")
    lines = done.stderr.splitlines()
    assert lines[0] == ('roadlint: avvertenza: riga 2: il tracciato "tangent" non ha planimetria, '
                        'ed è stato escluso')
    assert "La lunghezza del rettifilo è dichiarata pari a 90" in lines[1]
    assert lines[-1] == "roadlint: scritto out.json"
    assert done.stdout == roadlint("inspect", "arc", "--format", "json").stdout
    assert "has no plan" in json.loads(done.stdout)["warnings"][0]


def test_errors_follow_the_option_then_the_project_then_the_locale(roadlint, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.json").write_text('{"format_version": 1, "lang": "it", "lane_width": 99}')
    (tmp_path / "a.csv").write_text("")
    for options, locale, words in [({"lang": "it"}, "en", "a.csv: è vuoto"),
                                   ({"lang": "en"}, "it", "a.csv: is empty"),
                                   ({}, "it", "a.csv: è vuoto"),
                                   ({"project": "p.json"}, "en", "'99' è fuori dall'intervallo"),
                                   ({"project": "p.json", "lang": "en"}, "it", "'99' is outside")]:
        monkeypatch.setenv("LANGUAGE", locale)
        flags = [f"--{name}={value}" for name, value in options.items()]
        assert words in roadlint.error("check", "a.csv", *flags)
        with pytest.raises(api.Error, match=words):
            api.open("a.csv", **options)


def test_a_result_keeps_its_language(tmp_path):
    result = api.parse(PLAN.format(name="B"), lang="it").check()
    assert "non ha planimetria" in result.warnings[0]
    assert "has no plan" in result.data()["warnings"][0]
    with pytest.raises(api.Error, match=r"r\.doc: formato 'doc' sconosciuto"):
        result.write(tmp_path / "r.doc")


@pytest.mark.parametrize("variables, is_italian", [
    ({"LANGUAGE": "de:it", "LANG": "de_DE.UTF-8"}, True),
    ({"LANGUAGE": "en_GB:it", "LANG": "it_IT.UTF-8"}, False),
    ({"LANGUAGE": "de", "LANG": "it_IT.UTF-8"}, False),
    ({"LANGUAGE": "it_CH:de", "LC_ALL": "en_US.UTF-8"}, True),
    ({"LANGUAGE": "it", "LC_ALL": "C", "LANG": "it_IT.UTF-8"}, False),
    ({"LANGUAGE": "", "LC_ALL": "", "LC_MESSAGES": "it_IT@euro", "LANG": "C"}, True),
    ({"LANG": "its_XX"}, False)])
def test_the_locale_is_read_as_gettext_reads_it(monkeypatch, variables, is_italian):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert api._options_of("check")["standard"][1].startswith("La norma") == is_italian


def test_help_and_usage_errors(roadlint):
    top = roadlint("--lang", "it", "--help").stdout
    commands = re.findall(r"^  (\w+)  ", top.split("Comandi:")[1], re.M)
    assert "check" in commands
    for page in top, *(roadlint(each, "--help", "--lang", "it").stdout for each in commands):
        assert re.findall(r"(?i)\b(?:the|of|usage|options|required|default|length)\b", page) == []
    for arguments, words in [(["check"], "manca l'argomento ROAD"),
                             (["check", "a", "--clas"], "Argomento non previsto: --clas"),
                             (["check", "a", "--class"], "--class: occorre 1 valore CATEGORIA")]:
        assert roadlint.error("--lang", "it", *arguments) == (
            words + "\nPer altre informazioni usare --help.\n")


def test_watch(roadlint, tmp_path):
    command = [roadlint.path, "check", "a.xml", "--watch", "--lang", "it"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        lines = [process.stderr.readline() for _ in range(3)]
        process.send_signal(signal.SIGINT)
        lines.append(process.stderr.read())
    assert [re.sub(r"^roadlint: ([\d:]+ )?|\n", "", line) for line in lines] == [
        "in ascolto su a.xml; Ctrl-C per terminare",
        "errore: a.xml: non può essere aperto: file o cartella inesistente",
        "nessun giudizio", "terminato"]


def test_irregularities_are_translated_whole():
    elements = [{"kind": "tangent", "length_m": 100, "start": [0, 0], "heading_start_rad": 0},
                {"kind": "tangent", "length_m": 100, "start": [105, 0], "heading_start_rad": 0.2}]
    road = json.dumps({"schema": 1, "alignments": [{"name": "gap", "elements": elements}]})
    roads = api.parse(road, lang="it")
    findings = roads.check().data("view")["alignments"][0]["findings"]
    expected = [f"tracciato 'gap' alla progressiva 0+100.00: {each['message']}"
                for each in findings if each["rule"] in ("geometry/gap", "geometry/kink")]
    assert len(expected) == 2 and sorted(roads.inspect().warnings) == sorted(expected)
