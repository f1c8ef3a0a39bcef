from itertools import combinations

import pytest

from toss_neo.report.placement import lay_out


def test_north_is_up_and_the_date_line_is_no_border():
    points, placed = lay_out([(-17, 179.9), (-16, -179.9)], [], geographic=True)
    assert placed.all()
    assert points[1].real - points[0].real == pytest.approx(0.2)
    assert points[1].imag < points[0].imag


def test_an_object_with_no_position_stands_by_its_neighbour():
    points, placed = lay_out([(0, 0), (100, 0), None, None], [(1, 2)], geographic=False)
    assert placed.tolist() == [True, True, False, False]
    assert 0 < abs(points[2] - points[1]) < 5
    assert points[3].imag > 0  # It has no neighbour, and goes underneath.


def test_with_no_positions_distance_follows_hops_and_nothing_overlaps():
    path, star = [(at, at + 1) for at in range(5)], [(6, leaf) for leaf in range(7, 13)]
    points, placed = lay_out([None] * 15, path + star, geographic=False)
    assert not placed.any()
    assert abs(points[0] - points[5]) == pytest.approx(5, rel=0.1)
    assert min(abs(one - other) for one, other in combinations(points, 2)) > 0.5
