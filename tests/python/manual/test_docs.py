"""The notebook, the stubs and the package's metadata."""

import ast
import os
import pkgutil
import sys
import tomllib
from pathlib import Path

import congest
import nbclient
import nbformat

ROOT = Path(__file__).absolute().parents[3]


def test_the_notebook_in_a_kernel(tmp_path, monkeypatch):
    kernel = tmp_path / "kernels" / "tested"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(
        '{"argv": ["%s", "-m", "ipykernel_launcher", "-f", "{connection_file}"], '
        '"display_name": "tested", "language": "python"}' % sys.executable)
    for folder in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(folder, os.fspath(tmp_path))
    notebook = nbformat.read(ROOT / "examples/python/tour.ipynb", 4)
    nbclient.NotebookClient(notebook, kernel_name="tested", timeout=300).execute()
    shown = [str(one.get("data")) for cell in notebook.cells for one in cell.get("outputs", [])]
    for part in ("<iframe", "<svg", "<table", "passes the audit"):
        assert any(part in output for output in shown), part


def test_the_package_declares_its_command_and_no_licence_table():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert pkgutil.resolve_name(project["scripts"]["congest"]).__name__ == "main"
    assert not isinstance(project.get("license"), dict)


def test_the_stubs_are_whole_and_all_is_documented():
    stubs = ast.parse(Path(congest.__file__).with_name("_core.pyi").read_text())
    for stub in stubs.body:
        if isinstance(stub, ast.ClassDef):
            made = vars(getattr(congest, stub.name))
            names = [getattr(member, "name", None) or member.target.id for member in stub.body]
            assert ({name for name in names if "__" not in name}
                    == {name for name in made if "__" not in name})
            assert all(made[name].__doc__ for name in made if name[0] != "_")
    assert all(getattr(congest, name).__doc__ for name in congest.__all__)
