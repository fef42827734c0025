import pytest

from locostd.errors import SourceError
from locostd.reading.documents import read_json, read_toml, read_xml, read_yaml
from locostd.reading.faults import FileFault
from locostd.reading.files import inside


@pytest.fixture
def save(tmp_path):
    def save(content, encoding="utf-8"):
        (tmp_path / "file").write_bytes(content.encode(encoding))
        return tmp_path / "file"

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_each_kind_of_document_in_each_encoding(save, encoding):
    assert read_yaml(save("a: café\r\n", encoding)).data == {"a": "café"}
    assert read_json(save('{"a": "café"}\r\n', encoding)) == {"a": "café"}
    assert read_toml(save('a = "café"\r\n', encoding)) == {"a": "café"}
    xml = '\r\n<?xml version="1.0" encoding="UTF-8"?><a>café</a>'
    assert read_xml(save(xml, encoding)).text == "café"


def test_xml_in_a_declared_code_page(save):
    xml = '<?xml version="1.0" encoding="windows-1250"?><a>Michał</a>'
    assert read_xml(save(xml, "cp1250")).text == "Michał"


def test_yaml_keeps_ids_and_words_as_they_are_written(save):
    text = "007: [010, no, off, 1:30, 2024-01-02, 1_000, '5', 5, 1e3, -.5, TRUE, ~]"
    values = ["010", "no", "off", "1:30", "2024-01-02", "1_000", "5", 5, 1000.0, -0.5, True, None]
    assert read_yaml(save(text)).data == {"007": values}


def test_yaml_knows_its_lines(save):
    document = read_yaml(save("# note\ntrials:\n  - a: 1\n  - b: 2\n    c: 3\n"))
    assert document.line(["trials", 1, "c"]) == 5
    assert document.line(["trials", 1, "function-after", "absent"]) == 4


def test_yaml_aliases_and_merges(save):
    data = read_yaml(save("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}\n")).data
    assert data["b"] == {"x": 1, "y": 3}


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a: 1\nb: 2\na: 3\n", 3, "already stands on line 1"),
        ("a:\n\tb: 1\n", 2, "tabs"),
        ('a: 1\nb: "C:\\Users\\x"\n', 2, "single quotes"),
        ("a: 1\nfiles: *.csv\n", 2, "quotes"),
        ("files: {subject}/walk.csv\n", 1, "quotes"),
        ("a: [1, 2\nb: 3\n", 1, "brackets"),
        ("a: !!python/name:len x\n", 1, "tag"),
        ("a: &x [*x]\n", 1, "refers to nothing"),
        ("a: 1\n---\nb: 2\n", 2, "second document"),
    ],
)
def test_a_yaml_mistake_has_its_line(save, text, line, words):
    with pytest.raises(FileFault, match=words) as caught:
        read_yaml(save(text))
    assert caught.value.lines == (line,)


DOUBLING = "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40))


@pytest.mark.parametrize(
    ("read", "text", "kind"),
    [
        (read_yaml, DOUBLING, "over-limit"),
        (read_yaml, "[" * 100 + "]" * 100, "over-limit"),
        (read_json, "[" * 100 + "]" * 100, "over-limit"),
        (read_json, "[" * 200_000, "over-limit"),
        (read_toml, "a = " + "[" * 5000, "over-limit"),
        (read_xml, "<a>" * 100 + "</a>" * 100, "over-limit"),
        (read_xml, '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "over-limit"),
        (read_json, '{"a": [1, 2', "cut-off"),
        (read_xml, "<a><b>1</b", "cut-off"),
        (read_json, '{"a": 1,, "b": 2}', "unreadable"),
        (read_toml, "a = = 1", "unreadable"),
        (read_xml, "<a></b>", "unreadable"),
        (read_yaml, "\n", "empty"),
    ],
    ids=range(13),
)
def test_a_fault_is_named(save, read, text, kind):
    with pytest.raises(FileFault) as caught:
        read(save(text))
    assert caught.value.kind == kind


def test_a_json_key_with_two_values(save):
    with pytest.raises(SourceError, match="two values"):
        read_json(save('{"rows": 1, "rows": 2}'))


@pytest.mark.parametrize("name", ["../a", "a/../../b", "..\\a", "/a", "C:\\a", "C:a", "", "a\0"])
def test_a_path_cannot_leave_its_folder(tmp_path, name):
    with pytest.raises(SourceError, match="inside its own folder"):
        inside(tmp_path, name, source=tmp_path / "meta.json")


def test_a_path_inside_its_folder_and_a_link_out_of_it(tmp_path):
    folder = tmp_path / "data"
    folder.mkdir()
    assert inside(folder, "a\\b.bin", source=folder) == folder / "a" / "b.bin"
    try:
        (folder / "link").symlink_to(tmp_path)
    except OSError:
        pytest.skip("this account may not make links")
    with pytest.raises(SourceError):
        inside(folder, "link/b.bin", source=folder)
