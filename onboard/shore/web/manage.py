"""The manager's own pages: a ship's name, her owners and her removal; owners' logins; and a test notice."""

import re
import time
from collections.abc import Callable

from flask import Blueprint, Flask, abort, g, redirect, request
from werkzeug import Response

from onboard.language import tr
from onboard.shore.notices import queue
from onboard.shore.notices.notice import TEST, Notice
from onboard.shore.storage.store import Store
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
        ship = store.ship(ship_id) or abort(plain(tr("There is no such ship."), 404))
        if request.method != "POST":
            logins = {login: any(his.id == ship.id for his in fleet) for login, fleet in owners.fleets().items()}
            return show("manage_ship.html", ship=ship, logins=logins)
        if request.form.get("action") == "remove":
            if not request.form.get("sure"):
                return plain(tr("Nothing was removed: tick the box to show that you mean it."), 400)
            store.remove(ship)
            return redirect("../../", 303)
        name = " ".join(request.form.get("name", "").split())
        if len(name) > _LONGEST_NAME or not name.isprintable():
            return plain(tr("A name must be plain text, of at most {count:.0f} letters.", count=_LONGEST_NAME), 400)
        store.rename(ship.id, name or None)
        owners.give(ship.id, request.form.getlist("owner"))
        return redirect(f"../{ship.id}", 303)

    @pages.route("/manage", methods=["GET", "POST"])
    def manage() -> Response | str:
        action, login, said = request.form.get("action"), request.form.get("login", "").strip(), ""
        if action in ("add", "password", "remove") and not _LOGIN.fullmatch(login):
            said = tr("A login may hold letters, digits, dots, dashes and @, and no space.")
        elif action == "add" and login in owners.fleets():
            said = tr("There is already a login {name}.", name=login)
        elif action in ("add", "password") and has_password:
            password = owners.new_password(login)
            said = tr(
                "The password of {name} is {password_name} and is shown only now.", name=login, password_name=password
            )
        elif action == "remove":
            owners.remove(login)
        notifies = queue.has_targets(store.database, time.time())
        if action == "test" and notifies:
            with store.database.writing() as db:
                queue.add(db, Notice(key=TEST, made_s=time.time()), None)
            said = tr("A test is on its way. If it cannot be sent, the fleet page will say why.")
        return show("manage.html", fleets=owners.fleets(), said=said, has_password=has_password, notifies=notifies)

    site.register_blueprint(pages)
