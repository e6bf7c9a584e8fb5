import pytest

from rw_bim.readers.recognition.declarations import declares_retaining


@pytest.mark.parametrize(
    "text",
    [
        "Basic Wall:Retaining - 300mm Concrete:1234",
        "RETAININGWALL",
        "S-RETAINING_WALL",
        "ConcreteRetainingWall2",
        "C-RET-WALL",
        "Winkelstützwand 30",
        "STUETZMAUER",
        "Stützwände",
        "Mur de soutènement",
        "MURO DE CONTENCIÓN",
        "muro_di_sostegno",
        "Muro de arrimo",
        "Keerwand L",
        "Støttemur",
        "Stödmur",
        "Tukimuuri",
        "Ściana oporowa",
        "Opěrná zeď",
        "Támfal",
        "İSTİNAT DUVARI",
        "Подпорная стена",
        "Τοίχος αντιστήριξης",
    ],
)
def test_declared(text):
    assert declares_retaining(text)


@pytest.mark.parametrize(
    "text",
    ["", "Basic Wall:Foundation", "Non-retaining wall", "Retaining ring", "Stütze", "Turret wall", "A-WALL"],
)
def test_not_declared(text):
    assert not declares_retaining(text)
