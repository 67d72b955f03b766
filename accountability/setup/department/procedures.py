"""Reading, choosing, copying and editing procedures. Shipped files are never changed."""

from hashlib import sha256
from pathlib import Path
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from filelock import FileLock

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.setup.department.choices import default_policy, own_packs
from accountability.setup.department.models import Department
from accountability.setup.department.packs import copy_pack, save_pack
from accountability.storage.home import home_dir
from policies.advice import advise, find_slips
from policies.errors import MistakenPack, PolicyError
from policies.form import Form, free_name, parts, with_order, without_order
from policies.loader import SHIPPED, find_packs, survey
from policies.outline import sections
from policies.reader import parse_policy, read_policy, read_text, tidy
from policies.wording import PLACEHOLDERS

MOST_TITLE_CHARS = 120
OVERTAKEN = "It was changed by someone else since you opened this page. Save again to put yours in place of theirs."

page = require_http_methods(["GET", "HEAD", "POST"])


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    paths, (sound, broken) = find_packs(own_packs()), survey(own_packs())
    own = {name for name, path in paths.items() if path.parent != SHIPPED}
    context = {
        "policies": sorted(sound, key=lambda policy: policy.name not in own),
        "own": own,
        "broken": {name: _lines(error) for name, error in broken.items()},
        "default": default_policy(),
        "chosen": Department.get().policy,
    }
    return render(request, "department/procedures.html", context)


@require(Role.COMMAND, Role.VIEWER)
@require_safe
def read(request: HttpRequest, name: str) -> HttpResponse:
    path = _path(name)
    try:
        policy = read_policy(path)
    except PolicyError:
        return redirect("department:procedures")
    context = {
        "policy": policy,
        "sections": sections(policy),
        "own": path.parent != SHIPPED,
        "slips": find_slips(policy),
        "chosen": Department.get().policy,
        "department": Department.get().name,
    }
    return render(request, "department/procedure.html", context)


@require(Role.ADMINISTRATOR)
@require_POST
def choose(request: HttpRequest, name: str) -> HttpResponse:
    try:
        policy = read_policy(_path(name))
    except PolicyError as error:
        return _turn_back(request, error, "department:procedures")
    Department.choose(policy=name)
    messages.success(request, f"New incidents will use {policy.title}, unless the officer chooses another.")
    return redirect("department:index")


@require(Role.ADMINISTRATOR)
@require_POST
def copy(request: HttpRequest, name: str) -> HttpResponse:
    model, title = _path(name), _typed(request, "title") or "Our procedure"
    try:
        with _one_editor():
            path = copy_pack(model, free_name(title, find_packs(own_packs())), own_packs(), title)
    except PolicyError as error:
        return _turn_back(request, error, "department:procedures")
    messages.success(request, f"Copied as “{read_policy(path).title}”.")
    return redirect("department:edit", path.stem, "words")


@require(Role.ADMINISTRATOR)
@require_POST
def remove(request: HttpRequest, name: str) -> HttpResponse:
    path = _own_path(name)
    if Department.get().policy == name and name not in find_packs():
        return _turn_back(request, "This is the default. Choose another one first.", "department:procedures")
    kept = next(old for n in range(1, 10_000) if not (old := path.with_name(f"{path.name}.{n}.old")).exists())
    path.rename(kept)
    messages.success(request, f"Removed. Its file is kept in the policies folder as {kept.name}.")
    return redirect("department:procedures")


@require(Role.ADMINISTRATOR)
@page
def edit(request: HttpRequest, name: str, part: str) -> HttpResponse:
    path = _own_path(name)
    with _one_editor():
        try:
            titles = parts(parse_policy(path, text := read_text(path)))
        except PolicyError:
            return redirect("department:file", name)
        if part not in titles:
            raise Http404
        form = Form(path, text, part)
        if request.method != "POST":
            form.check()
        elif (changed := form.submit(dict(request.POST.lists()))) is not None:
            form.mistakes += _save(request, path, text, changed)
            if not form.mistakes:
                return redirect("department:edit", name, part)
        elif request.POST.get("version") != _version(text):
            form.mistakes.append(OVERTAKEN)
    return _editor(
        request, "edit", name, text, form=form, policy=form.policy, parts=titles, part=part, heading=titles[part]
    )


@require(Role.ADMINISTRATOR)
@page
def edit_file(request: HttpRequest, name: str) -> HttpResponse:
    path = _own_path(name)
    with _one_editor():
        try:
            stored = read_text(path)
        except PolicyError as error:
            return _turn_back(request, error, "department:procedures")
        text = tidy(request.POST.get("text", stored))
        context: dict[str, Any] = {"text": text, "heading": "The file"}
        try:
            policy = parse_policy(path, text)
        except PolicyError as error:
            mistakes = _lines(error)
        else:
            context |= {"policy": policy, "parts": parts(policy), "notes": list(advise(policy))}
            mistakes = list(map(str, find_slips(policy)))
        if request.method == "POST" and not mistakes and not (mistakes := _save(request, path, stored, text)):
            return redirect("department:file", name)
    return _editor(request, "file", name, stored, mistakes=mistakes, **context)


@require(Role.ADMINISTRATOR)
@require_POST
def change_orders(request: HttpRequest, name: str) -> HttpResponse:
    path, removed = _own_path(name), request.POST.get("remove", "")
    try:
        with _one_editor():
            titles = parts(parse_policy(path, text := read_text(path)))
            if removed.startswith("orders.") and removed in titles:
                text, part = without_order(path, text, removed), "words"
            else:
                text, part = with_order(path, text, _typed(request, "order"))
            save_pack(path, text)
    except PolicyError as error:
        return _turn_back(request, error, "department:edit", name, "words")
    messages.success(request, "The order is removed." if part == "words" else "The order is added.")
    return redirect("department:edit", name, part)


def _editor(request: HttpRequest, template: str, name: str, stored: str, /, **context: Any) -> HttpResponse:
    refused = request.method == "POST"
    context |= {"name": name, "version": _version(stored), "refused": refused, "placeholders": PLACEHOLDERS}
    return render(request, f"department/{template}.html", context, status=422 if refused else 200)


def _save(request: HttpRequest, path: Path, stored: str, text: str) -> list[str]:
    """Gives why it was not saved."""
    if request.POST.get("version") != _version(stored):
        return [OVERTAKEN]
    try:
        save_pack(path, text)
    except PolicyError as error:
        return [str(error)]
    messages.success(request, "Saved. Incidents that are already open keep the procedure as it was.")
    return []


def _turn_back(request: HttpRequest, why: PolicyError | str, to: str, *args: str) -> HttpResponse:
    messages.error(request, why if isinstance(why, str) else " ".join(_lines(why)[:3]))
    return redirect(to, *args)


def _lines(error: PolicyError) -> list[str]:
    if isinstance(error, MistakenPack):
        return list(map(str, error.mistakes))
    return [str(error).replace(str(own_packs() / "x")[:-1], "")]


def _typed(request: HttpRequest, name: str) -> str:
    return "".join(filter(str.isprintable, " ".join(request.POST.get(name, "").split())))[:MOST_TITLE_CHARS]


def _path(name: str) -> Path:
    # Looked up among the files that exist, so that a name can never be a path.
    if path := find_packs(own_packs()).get(name):
        return path
    raise Http404


def _own_path(name: str) -> Path:
    if (path := _path(name)).parent == SHIPPED:
        raise Http404
    return path


def _one_editor() -> FileLock:
    return FileLock(home_dir() / "policies.lock")


def _version(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:16]
