"""What the tests of the page do with it."""

from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def members(page, headline="Proven best."):
    expect(page.locator("#answer[aria-busy=false] .verdict h2")).to_contain_text(headline)
    labels = page.locator("#answer table.members tbody .object > span")
    return labels.evaluate_all("spans => spans.map((span) => span.firstChild.data)")


def ids(result):
    return [member.id for member in result.members]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
