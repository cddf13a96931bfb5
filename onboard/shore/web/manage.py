"""The manager's own pages: a ship's name, owners and removal; owners' logins; and a test notice."""

import hashlib
import re
import secrets
import time
from collections.abc import Callable

from flask import Blueprint, Flask, abort, g, redirect, request
from werkzeug import Response

from onboard.language import tr
from onboard.shore.notices import queue
from onboard.shore.notices.notice import TEST, Notice
from onboard.shore.storage.store import Store
from onboard.shore.storage.tables import used_forms
from onboard.shore.web.gate import plain
from onboard.shore.web.logins import Owners

SHIP = "/ships/<int(max=9007199254740992):ship_id>"
_LONGEST_NAME = 200
_LOGIN = re.compile(r"[\w.@-]{1,64}")


def add_managers_pages(site: Flask, store: Store, owners: Owners, show: Callable[..., str], has_password: bool) -> None:
    pages = Blueprint("manage", __name__)

    @pages.before_request
    def only_the_manager() -> Response | None:
        return None if g.owner is None else plain(tr("Only the manager may do this."), 403)

    @pages.route(f"{SHIP}/manage", methods=["GET", "POST"])
    def manage_ship(ship_id: int) -> Response | str:
        ship, form = store.ship(ship_id) or abort(plain(tr("There is no such ship."), 404)), request.form
        logins = {login: any(his.id == ship.id for his in fleet) for login, fleet in owners.fleets().items()}
        if request.method != "POST":
            return show("manage_ship.html", ship=ship, logins=logins, token=secrets.token_hex(16))
        if form.get("action") == "remove":
            if not form.get("sure"):
                return plain(tr("Nothing was removed: tick the box to show that you mean it."), 400)
            if _is_first_use(store, "remove"):
                store.remove(ship)
            return redirect("../../", 303)
        name = " ".join(form.get("name", "").split())
        if len(name) > _LONGEST_NAME or not name.isprintable():
            return plain(tr("A name must be plain text, of at most {count:.0f} letters.", count=_LONGEST_NAME), 400)
        # A form may be old, so only what was changed on it is saved. A script's request gives the whole truth.
        shown = (
            set(form.getlist("shown_owner")) if "shown_name" in form else {login for login in logins if logins[login]}
        )
        ticked = set(form.getlist("owner"))
        if name != form.get("shown_name") and _is_first_use(store, f"name {name}"):
            store.rename(ship.id, name or None)
        added = [login for login in ticked - shown if _is_first_use(store, f"add {login}")]
        owners.share(ship.id, added, shown - ticked)
        return redirect(f"../{ship.id}", 303)

    @pages.route("/manage", methods=["GET", "POST"])
    def manage() -> str:
        action, login, token = request.form.get("action"), request.form.get("login", "").strip(), secrets.token_hex(16)
        notifies, fleets = queue.has_targets(store.database, time.time()), owners.fleets()
        if action in ("password", "remove") and login in fleets and not request.form.get("sure"):
            return show("confirm.html", action=action, login=login, token=token)
        if action == "test" and notifies:
            said = _send_test(store)
        elif action == "remove" or (action in ("add", "password") and has_password):
            said = _change_login(store, owners, action, login)
        else:
            said = ""
        values = {"said": said, "has_password": has_password, "notifies": notifies, "token": token}
        return show("manage.html", fleets=owners.fleets(), **values)

    site.register_blueprint(pages)


def _change_login(store: Store, owners: Owners, action: str, login: str) -> str:
    """Add or remove a login or replace its password, and return what to tell the manager."""
    if not _LOGIN.fullmatch(login):
        return tr("A login may hold letters, digits, dots, dashes and @, and no space.")
    if not _is_first_use(store, f"{action} {login}"):
        return tr("That was already done, and has not been done again.")
    if action == "add" and login in owners.fleets():
        return tr("There is already a login {name}.", name=login)
    if action != "add" and login not in owners.fleets():
        return tr("There is no login {name}.", name=login)
    if action == "remove":
        owners.remove(login)
        return tr("The login {name} has been removed.", name=login)
    password = owners.new_password(login)
    return tr("The password of {name} is {password_name} and is shown only now.", name=login, password_name=password)


def _send_test(store: Store) -> str:
    if not _is_first_use(store, "test"):
        return tr("That was already done, and has not been done again.")
    with store.database.writing() as db:
        queue.add(db, Notice(key=TEST, made_s=time.time()), None)
    return tr("A test is on its way. If it cannot be sent, the fleet page will say why.")


def _is_first_use(store: Store, change: str) -> bool:
    """Whether this form has not asked for this change before. A browser sends a form again on Reload and on Back."""
    if "token" not in request.form:
        return True
    token = hashlib.sha256(ascii((request.form["token"], change)).encode()).hexdigest()
    new = store.database.insert(used_forms).values(token=token).on_conflict_do_nothing()
    with store.database.writing() as db:
        return db.execute(new.returning(used_forms.c.token)).first() is not None
