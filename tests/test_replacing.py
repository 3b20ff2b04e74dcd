"""What a file keeps when ``-o`` replaces it."""

import errno
import os
import stat

import pytest

import middlelevels as ml
from middlelevels.cli import main

pytestmark = pytest.mark.posix

LISTING = "".join(f"{line}\n" for line in ml.Cycle(1))
OWNER, GROUP, MODE = 12345, 23456, 0o660


def replace(path):
    assert main(["generate", "1", "-o", str(path)]) == 0
    assert path.read_text() == LISTING
    new = path.stat()
    return new.st_uid, new.st_gid, stat.S_IMODE(new.st_mode)


@pytest.fixture
def theirs(tmp_path):
    path = tmp_path / "out"
    path.write_text("old")
    path.chmod(MODE)
    try:
        os.chown(path, OWNER, GROUP)
    except OSError:
        pytest.skip("only root can make a file of another user")
    return path


def test_the_owner_and_the_group_are_kept(theirs):
    assert replace(theirs) == (OWNER, GROUP, MODE)


@pytest.mark.parametrize("is_member", [True, False])
def test_an_ordinary_user_keeps_what_is_allowed(is_member, theirs, monkeypatch):
    def as_an_ordinary_user(descriptor, owner, group, real=os.fchown):
        if owner != -1 or not is_member:
            raise PermissionError(errno.EPERM, "Operation not permitted")
        real(descriptor, owner, group)

    monkeypatch.setattr(os, "fchown", as_an_ordinary_user)
    usual_owner, usual_group, _ = replace(theirs.with_name("new"))
    assert replace(theirs) == (usual_owner, GROUP if is_member else usual_group, MODE)


def test_another_hard_link_keeps_the_old_content(tmp_path):
    (tmp_path / "other").write_text("old")
    (tmp_path / "out").hardlink_to(tmp_path / "other")
    replace(tmp_path / "out")
    assert (tmp_path / "other").read_text() == "old"
