from contextlib import closing

import pytest
import sqlalchemy

from benchmarks.servers import postgres, postgres_programs
from onboard.shore.storage.store import Store
from tests.broker import broker as broker
from tests.needs import missing


@pytest.fixture(scope="session")
def postgres_server():
    if not postgres_programs():
        missing("PostgreSQL is not installed")
    with postgres() as url:
        yield url


@pytest.fixture
def postgres_url(postgres_server):
    engine = sqlalchemy.create_engine(postgres_server.replace("postgresql:", "postgresql+psycopg:"))
    with engine.begin() as database:
        database.exec_driver_sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    engine.dispose()
    return postgres_server


@pytest.fixture(params=["sqlite", "postgresql"])
def either_store(request, tmp_path):
    where = str(tmp_path / "shore.sqlite") if request.param == "sqlite" else request.getfixturevalue("postgres_url")
    with closing(Store(where)) as store:
        yield store


@pytest.fixture
def store(tmp_path):
    with closing(Store(str(tmp_path / "shore.sqlite"))) as store:
        yield store
