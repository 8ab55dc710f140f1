# SPDX-License-Identifier: GPL-2.0
"""epdctl check on glass that is wrong in each way, and again with the lines that it printed."""
import os
import re
import shlex
import subprocess
from collections import defaultdict
from dataclasses import dataclass

import owner
import pytest
from conftest import KERNEL, TOP
from installer import configtxt, spec
from PIL import Image


@dataclass
class Case:
    panel: str
    glass: str
    # A pattern for what the line must gain.
    cure: str


CASES = {
    "weak-otp": Case("waveshare-2in13-v4,rotate=90,invert", "otp-weak=yes",
                     ",full=builtin,partial=builtin"),
    "mirrored-faint": Case("weact-2in13,rotate=180,dither=threshold,clear_on_shutdown,gamma=1.8",
                           "mirrored=yes ink-ms=800", r",mirror,partial_ms=\d+"),
    "shifted-slow": Case("waveshare-2in13-v3,pwr=off,rotate=270,offset=0",
                         "first-source=8 ink-ms=700", ",offset=8,full=builtin,partial_ms=750"),
    "shifted-back": Case("tink-epd213a50,offset=8", "first-source=0 mirrored=yes",
                         ",offset=0,mirror"),
    "ghosts": Case("tink-epd42a09", "ghosts-after=7", ",clean_after=5"),
}
# All the pins that a Pi has left beside its two buses, as the installer refuses a clash.
PLACES = ["spi0-0,reset=27,pwr=off", "spi0-1,dc=5,reset=6,busy=12",
          "spi1-0,dc=13,reset=22,busy=23", "spi1-1,dc=2,reset=3,busy=4",
          "spi1-2,dc=14,reset=15,busy=26"]
SLOTS = {name: place.split(",")[0] for name, place in zip(CASES, PLACES)}
LINES = [f"{case.panel},{place}" for case, place in zip(CASES.values(), PLACES)]

# "session NAME SLOT [N COMMAND]" runs a check, and COMMAND in place of its Nth answer. Each
# question is passed on with the glass as it then is, and the answer comes back in a file.
PROLOGUE = r"""
mkdir -p /boot/firmware/overlays; cp config.txt /boot/firmware; cp *.dtbo /boot/firmware/overlays
controls() {
    (cd /sys/bus/spi/devices/$1; grep . full partial partial_ms clean_after mirror invert *grey*)
}
session() {
    sim=/sys/kernel/debug/epdsim/$2 device=${2/-/.} n=0
    controls $device >/out/$1.before
    mkfifo /tmp/$1.in /tmp/$1.out
    /vm/epdctl check -d $device $options </tmp/$1.in >/tmp/$1.out 2>&1 &
    exec 3>/tmp/$1.in
    while IFS= read -r -d ']' text; do
        echo "$text]" >>/out/$1.text; n=$((n + 1))
        [ $n = "$3" ] && eval "$4"
        [ $n -ge ${3:-99} ] && continue
        cat $sim/glass.pbm >/out/$1.pbm; cat $sim/status >/out/$1.status
        case $text in *ground*|*patch*|*bands*|*grey\ [23]*) cat $sim/inks.pgm >/out/$1.pgm; esac
        echo "question $1 $n"
        until [ -e /out/$1.$n ]; do usleep 100000; done
        read -r answer </out/$1.$n; echo $answer >&3
    done </tmp/$1.out
    wait $!; echo "$text
exit $?" >>/out/$1.text
    controls $device >/out/$1.after
}
"""
EACH_CASE = "".join(f"echo {case.glass} >/sys/kernel/debug/epdsim/{SLOTS[name]}/control\n"
                    f"session {name} {SLOTS[name]} &\n" for name, case in CASES.items()) + "wait\n"


def answer_next(out, name, number):
    question = (out / f"{name}.text").read_text().splitlines()[-1]
    status = {key: int(value) if value.isdigit() else value for key, value in
              re.findall(r"^(\S+) (.*)$", (out / f"{name}.status").read_text(), re.M)}
    inks = out / f"{name}.pgm"
    yes = owner.answer(question, Image.open(out / f"{name}.pbm"),
                       inks.exists() and Image.open(inks), status)
    (out / "answer").write_text("Yes\n" if yes else "n\n")
    (out / "answer").rename(out / f"{name}.{number}")


def visit(folder, lines, script):
    """Boots with these lines and runs the script. Returns the files of each session."""
    # The board's own parameter follows the last line, as it may in a file edited by hand.
    config = configtxt.install("", [spec.parse(line) for line in lines])
    (folder / "config.txt").write_text(config.replace("dtoverlay=\n", "dtparam=audio=on\n"))
    (folder / "script").write_text(PROLOGUE + script)
    command = ["scripts/vm", "--kernel", KERNEL, "--out", folder / "out", "--sim", "speedup=20",
               "--one-thread", "--add", folder / "config.txt", "--add", "build/tinyepd.dtbo",
               *(f"--panel={line}" for line in lines), folder / "script"]
    with subprocess.Popen(command, cwd=TOP, env={**os.environ, "TMPDIR": str(folder)}, text=True,
                          stdout=subprocess.PIPE, start_new_session=True) as guest:
        try:
            for line in guest.stdout:
                assert line.startswith("question "), line
                answer_next(next(folder.glob("*/share/out")), *line.split()[1:])
        except BaseException:
            os.killpg(guest.pid, 15)
            raise
    assert guest.returncode == 0
    sessions = defaultdict(dict)
    for path in (folder / "out").glob("*.*"):
        sessions[path.stem][path.suffix[1:]] = path.read_text(errors="replace")
    return sessions


def printed_line(text):
    return ",".join(re.findall(r"^    (?:dtoverlay=tinyepd,|dtparam=)(.*)", text, re.M))


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return visit(tmp_path_factory.mktemp("first"), LINES, EACH_CASE + """
        session interrupted spi0-0 3 'kill -INT $!' 2>/dev/null
        session unanswered spi0-1 4 'echo maybe >&3; exec 3>&-'
        echo otp-weak=yes ink-ms=9000 >/sys/kernel/debug/epdsim/spi1-2/control
        session blank spi1-2
        echo busy=40 >/sys/kernel/debug/epdsim/spi1-1/control; session unplugged spi1-1
        echo busy=4 >/sys/kernel/debug/epdsim/spi1-1/control
        """)


@pytest.fixture(scope="module")
def second(tmp_path_factory, first):
    return visit(tmp_path_factory.mktemp("second"),
                 [printed_line(first[name]["text"]) for name in CASES], EACH_CASE + """
        echo ghosts-after=2 >/sys/kernel/debug/epdsim/spi1-2/control
        echo otp-weak=yes ink-ms=1500 height=230 >/sys/kernel/debug/epdsim/spi0-1/control
        session hopeless spi0-1
        rm /boot/firmware/config.txt; session haunted spi1-2
        """)


# The batches of the 7.5" V2 are small here, which is cheaper, but for the newest.
SMALL_7IN5 = "waveshare-7in5-v2,width=128,height=96"
NEW_GLASS = ["waveshare-7in5-v2", f"{SMALL_7IN5},partial=otp,full=fast,otp_greys",
             "hink-e0213a189,light_grey_ms=200,dark_grey_ms=1000",
             "waveshare-4in2b-v2-uc,width=128,height=250", "waveshare-7in3e"]
NEW_LINES = [f"{panel},{place}" + ",pwr=off" * ("pwr" not in place)
             for panel, place in zip(NEW_GLASS, PLACES)]


@pytest.fixture(scope="module")
def third(tmp_path_factory):
    return visit(tmp_path_factory.mktemp("third"), NEW_LINES, """
        glass() { slot=$1; shift; echo "$@" >/sys/kernel/debug/epdsim/$slot/control; }
        glass spi0-0 otp=grey; session newest spi0-0 &
        (
            glass spi0-1 otp=fast otp-miss=full; session newer spi0-1
            # Only its length tells the ordinary refresh from a fast one.
            glass spi0-1 otp=partial speedup=1; session between spi0-1
            glass spi0-1 otp=full speedup=20; session old-full spi0-1
            glass spi0-1 otp-miss=faint; session old-faint spi0-1
            # Or the cleaning that follows the check would ask for the fast waveform again.
            epdctl set -d spi0.1 full=auto; epdctl refresh -d spi0.1
            glass spi0-1 otp-miss=nothing; session old-nothing spi0-1
            grep -v "without a waveform" $sim/violations.txt || glass spi0-1 forgive=1
        ) &
        (options=--greys; session greys spi1-0) &
        (
            glass spi1-1 colour-bit=inverted; session inverted spi1-1
            glass spi1-1 colour-bit=sheet; session red spi1-1
        ) &
        session spectra spi1-2; wait
        glass spi1-1 controller=ssd1683; epdctl refresh -d spi1.1 2>/dev/null
        epdctl doctor >/out/doctor.text; cat $sim/status >/out/doctor.status
        """)


@pytest.mark.parametrize("name, wanted", [
    ("newest", "partial=otp,full=fast,otp_greys"), ("newer", "partial=otp,full=fast"),
    ("between", "partial=otp"), ("old-full", ""), ("old-faint", ""), ("old-nothing", "")])
def test_batch_is_found(third, name, wanted):
    text = third[name]["text"]
    line = printed_line(text).split(",")
    assert ",".join(word for word in line if re.match("partial|full|otp", word)) == wanted, text
    assert text.endswith("exit 0\n") and "clean=yes" in text


def test_greys_are_chosen(third):
    text = third["greys"]["text"]
    line = spec.settings(spec.parse(printed_line(text)))
    assert line["greys"] == "on"
    assert int(line["light_grey_ms"]) < 200 < int(line["dark_grey_ms"]) < 1000
    assert re.search(r"shades=no.*shades=yes\nadvice: .*exit 0\n", text, re.S), text


@pytest.mark.parametrize("name, line", [("inverted", NEW_LINES[3] + ",invert_ink"),
                                        ("red", NEW_LINES[3]), ("spectra", NEW_LINES[4])],
                         ids=["inverted", "red", "spectra"])
def test_colour_takes_one_card(third, name, line):
    text = third[name]["text"]
    assert printed_line(text) == line and text.endswith("exit 0\n"), text
    assert len(re.findall("^(full|partial) ", text, re.M)) == 1
    assert ("inks=yes" in text) == (name != "inverted")
    assert f"\nfull {1 + (name == 'red')}\n" in third[name]["status"]


def test_doctor_knows_the_other_kind_and_refreshes_nothing(third):
    assert re.search("PROBLEM: BUSY.*\n.*SSD chip, waveshare-4in2b-v2\n", third["doctor"]["text"])
    assert "\nfull 1\n" in third["doctor"]["status"]


@pytest.mark.parametrize("name, line", zip(CASES, LINES), ids=list(CASES))
def test_line_keeps_the_old_and_gains_the_cure(first, name, line):
    text = first[name]["text"]
    kept = re.sub(r",offset=\d", "", line)
    assert re.fullmatch(re.escape(kept) + CASES[name].cure, printed_line(text)), text
    assert max(map(len, re.findall(r"^    (dt.*)", text, re.M))) <= configtxt.LONGEST_LINE
    assert text.endswith("exit 0\n")

    arguments = shlex.split(re.search(r"sudo scripts/install (.*)", text)[1])
    assert sorted(arguments) == sorted({*LINES, printed_line(text)} - {line})
    configtxt.install("", [spec.parse(argument) for argument in arguments])


@pytest.mark.parametrize("name", CASES)
def test_line_cures_the_glass(second, name):
    text = second[name]["text"]
    assert re.findall(r" (\w+)=(yes|no)\b", text) == [(topic, "yes") for topic in (
        "visible", "strong", "unmirrored", "frame", "strong", "clean")], text
    assert "That is the line you have" in text and text.endswith("exit 0\n")


def test_report(first):
    report = first["weak-otp"]["text"].partition("bug tracker")[2]
    for pattern in (r"^model: +\S", r"^kernel: \d", "^panel: +waveshare,epd-2in13-v4, ssd1680",
                    f"^line: +{LINES[0]}$", r"^full +otp, BUSY [1-9]\d* ms: .*=no",
                    r"^partial builtin, BUSY [1-9]\d* ms, pulse [1-9]\d* ms: strong=yes"):
        assert re.search(pattern, report, re.M), report


@pytest.mark.parametrize("name, ending", [
    ("interrupted", r"Trying full=builtin.*exit 130"),
    ("unanswered", r"Trying mirror=1.*Answer y or n.*unmirrored=no.*input ended.*exit 1\n"),
    ("blank", r"Trying full=builtin.*no waveform brings a picture.*exit 1\n"),
    ("unplugged", r"PROBLEM: BUSY \(GPIO 4\) never asserted.*exit 1\n")],
    ids=["interrupted", "unanswered", "blank", "unplugged"])
def test_early_end(first, name, ending):
    assert re.search(ending, first[name]["text"], re.S)
    assert not printed_line(first[name]["text"])


def test_what_no_parameter_cures(second):
    text = second["hopeless"]["text"]
    assert re.search(r"PROBLEM: full refreshes are faint.*PROBLEM: the picture does not fit.*"
                     r"exit 1\n", text, re.S), text
    assert "partial=off" in printed_line(text)


def test_last_resort_without_config_txt(second):
    assert "in force:\n\n    partial=off,clean_after=5\n" in second["haunted"]["text"]


def test_controls_are_put_back(first, third):
    sessions = [files for files in [*first.values(), *third.values()] if "before" in files]
    assert len(sessions) == len(CASES) + 4 + 10
    for files in sessions:
        assert files["before"] == files["after"] and files["before"].count("\n") == 10
