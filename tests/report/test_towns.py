from toss_neo.report.towns import find_towns, towns_in, whereabouts


def test_a_box_gives_its_largest_towns_even_across_the_antimeridian():
    assert [town.name for town in towns_in(32.6, -117.3, 33.1, -116.5, 1)] == ["San Diego"]
    assert "Julian" in [town.name for town in towns_in(33, -116.7, 33.2, -116.5, 9)]
    for west, east in (177, -171), (177, 189), (-183, -171):
        names = [town.name for town in towns_in(-20, west, -13, east, 50)]
        assert {"Suva", "Apia"} <= set(names)
        assert "Port-Vila" not in names


def test_a_town_is_found_by_its_name_and_its_region():
    def first(text):
        return [town[:2] for town in find_towns(text, 1)]

    assert first("paris") == [("Paris", "Île-de-France, France")]
    assert first("Paris, TX") == first("paris,texas, united") == [("Paris", "Texas, United States")]
    assert first(" SAO  paul")[0][0] == "São Paulo"
    assert first("julian")[0][0] == "Julian"  # It is smaller than those whose names only start so.
    assert first("") == first("(.*") == first("Julian, Japan") == []


def test_a_place_is_told_by_the_nearest_town():
    ((north, east),) = (town.position for town in find_towns("Julian, California", 1))
    assert whereabouts((north + 0.02, east)) == "2.2 km N of Julian"
    assert whereabouts((north - 0.01, east + 0.012)) == "1.6 km SE of Julian"
    assert whereabouts((90, 0)) == whereabouts((0, -140)) == ""
