"""What the tests of the page do with it."""

from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def members(page, headline="Proven best."):
    expect(page.locator("#answer[aria-busy=false] .verdict h2")).to_contain_text(headline)
    labels = page.locator("#answer table.members tbody .object > span")
    return labels.evaluate_all("spans => spans.map((span) => span.firstChild.data)")


def changes(page):
    """Who leaves and who joins, by their numbers."""

    def side(name):
        buttons = page.get_by_role("group", name=name).get_by_role("button").all()
        labels = (button.get_attribute("aria-label").split() for button in buttons)
        return {int(number): id for number, id, *_ in labels}

    return side("Leaves"), side("Joins")


def ids(result):
    return [member.id for member in result.members]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value.path().read_text("utf-8")
