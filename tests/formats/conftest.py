import pytest

from verifier import read_instances


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Reads text or bytes as a file, and gives its first instance or every one."""
    folder = tmp_path_factory.mktemp("formats")

    def reading(content, problem=None, every=False, name="input", **options):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        found = read_instances(folder / name, problem, **options)
        return found if every else found[0]

    return reading
