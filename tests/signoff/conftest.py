import pytest

import calcengine
from calcengine import book
from calcengine.core.trace.contents import ROLES
from calcengine.signoff.certificates import pack_certificate, pack_key
from tests.signoff.support import NAMES, PASSWORD, built, issue

_RENDERED = {}


def _render_once(trace, inputs, templates, progress=None, early=None, render=book.render_pdf):
    """Most of these tests verify the same few books, and rendering is nearly all of the cost."""
    key = repr((trace.to_json(), inputs, templates))
    if key not in _RENDERED:
        _RENDERED[key] = render(trace, inputs, templates)
    return _RENDERED[key]


@pytest.fixture(autouse=True)
def _remember_renderings(monkeypatch):
    monkeypatch.setattr(book, "render_pdf", _render_once)


@pytest.fixture(scope="session")
def authority():
    return issue("Authority", authority=True, days=(-100, 100))


@pytest.fixture(scope="session")
def keys(authority):
    return {role: issue(name, authority) for role, name in NAMES.items()}


@pytest.fixture(scope="session")
def office(tmp_path_factory, authority, keys):
    """A folder with authority.pem, built.pdf, and for each role its key and the book as that role left it."""
    folder = tmp_path_factory.mktemp("office")
    (folder / "authority.pem").write_bytes(pack_certificate(authority.certificate))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(book, "render_pdf", _render_once)
        (folder / "built.pdf").write_bytes(built())
        for before, role in zip(("built", *ROLES), ROLES, strict=False):
            key = folder / f"{role}.p12"
            key.write_bytes(pack_key(keys[role], PASSWORD))
            calcengine.sign(folder / f"{before}.pdf", folder / f"{role}.pdf", role=role, key=key, password=PASSWORD)
    return folder


@pytest.fixture(scope="session")
def books(office):
    return {name: (office / f"{name}.pdf").read_bytes() for name in ("built", *ROLES)}


@pytest.fixture
def verify(office, tmp_path):
    """Verify bytes, trusting the office's authority unless told otherwise."""

    def call(pdf, **options):
        (tmp_path / "given.pdf").write_bytes(pdf)
        return calcengine.verify(tmp_path / "given.pdf", **{"trust": office / "authority.pem", **options})

    return call


@pytest.fixture
def sign(keys, tmp_path):
    """Sign bytes into out.pdf, with the role's own key unless another is given."""

    def call(pdf, role, key=None, **options):
        (tmp_path / "in.pdf").write_bytes(pdf)
        (tmp_path / "key.p12").write_bytes(pack_key(key or keys[role], ""))
        calcengine.sign(tmp_path / "in.pdf", tmp_path / "out.pdf", role=role, key=tmp_path / "key.p12", **options)
        return (tmp_path / "out.pdf").read_bytes()

    return call
