"""Judging a page of a drawing by its geometry alone."""

import shapely


def words_of(pages):
    return [text.text for page in pages for text in page.texts]


def faults_of(page):
    """Each text that leaves the page, lies on another, or is crossed by a line."""
    boxes = [shapely.box(*text.bounds) for text in page.texts]
    paper = shapely.box(0, 0, page.width, page.height)
    faults = [
        f"{text.text} is off the page" for text, box in zip(page.texts, boxes, strict=True) if not paper.contains(box)
    ]
    tree = shapely.STRtree(boxes)
    for first, second in tree.query(boxes, "intersects").T:
        if first < second:
            faults.append(f"{page.texts[first].text} lies on {page.texts[second].text}")
    paths = [[*path, path[0]] if figure.fill != "none" else path for figure in page.figures for path in figure.paths]
    lines = [shapely.LineString([(point.real, point.imag) for point in path]) for path in paths]
    faults += [f"{page.texts[index].text} is crossed" for index in set(tree.query(lines, "intersects")[1])]
    return faults + ["a line is off the page"] * (not shapely.contains(paper, lines).all())
