"""An import shares its database with live incidents."""

import subprocess
import sys

import pytest
from django.db import connection

from accountability.roster.importing import apply
from accountability.roster.models import Member
from tests.support.rosters import CLEAN, load, member
from tests.support.server import ROOT, environment

pytestmark = pytest.mark.django_db


def statements_while_held(data, **scope):
    depth, held = len(connection.atomic_blocks), []

    def note(execute, sql, params, many, context):
        if len(connection.atomic_blocks) > depth:
            held.append((many, len(params or ())))
        return execute(sql, params, many, context)

    with connection.execute_wrapper(note):
        load(data, **scope)
    return held


@pytest.mark.parametrize("scope", [{}, {"missing": "remove"}])
def test_no_work_is_done_row_by_row_while_the_database_is_held(scope):
    def roster(numbers):
        return "id,name,unit,card\n" + "".join(f"{n},Ann Li{n},E{n // 4},c{n}\n" for n in numbers)

    load(CLEAN)
    assert statements_while_held(roster(range(100, 104)), **scope) == statements_while_held(
        roster(range(200, 1200)), **scope
    )
    assert member("1199").tags.get().identifier == "badge:c1199"


def test_an_edit_made_while_the_import_is_worked_out_is_not_overwritten(monkeypatch):
    load(CLEAN)
    edited, plan = member("0011"), apply.Plan

    def plan_and_be_overtaken(*args):
        made = plan(*args)
        if not edited.shift:
            edited.shift = "B"
            edited.save()
        return made

    monkeypatch.setattr(apply, "Plan", plan_and_be_overtaken)
    load("id,name,unit\n0011,Imani Vasquez,L2\n")
    assert (member("0011").company.unit, member("0011").shift, Member.objects.count()) == ("L2", "B", 6)


def test_postgresql_takes_the_same_statements(postgres, tmp_path):
    program = """if True:
        from accountability.storage.home import open_home
        open_home()
        from tests.support.rosters import CLEAN, crew, load
        hours = "id,name,unit,agency,start,end\\n0011,Imani Vasquez,L2,Eastlake,2099-01-01 08:00,2099-01-01 {}:00\\n"
        print(load(CLEAN).summary(), load(hours.format(12)).summary(), end=" ")
        print(load(hours.format(13), missing="remove").summary())
        print(load(hours.format(13)).summary(), crew("L2"))
    """
    env = environment(tmp_path, DATABASE_URL=postgres.new_database())
    done = subprocess.run([sys.executable, "-c", program], env=env, cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "9 added. 1 added, 2 changed. 1 changed, 5 removed.\nNo changes. ['0011']\n", done.stderr
