"""A report in a browser, read and worked as a person would."""

import html

ROWS = """card => {
  const names = [...card.querySelectorAll('th')].map(th => th.textContent);
  const onward = card.querySelector('.pager button:last-child');
  const rows = [];
  for (;; onward.click()) {
    for (const {cells} of card.querySelectorAll('tbody tr')) {
      rows.push(Object.fromEntries(names.map((name, i) => [name, cells[i].textContent])));
    }
    if (onward.ariaDisabled === 'true') return rows;
  }
}"""


def number(text):
    value = float(text.replace(",", "").replace("−", "-").removesuffix("%"))
    return value / 100 if text.endswith("%") else value


class Tab:
    def __init__(self, page):
        self.page = page
        self.view = page.main_frame  # where the report is
        self.faults = []
        self.file = None
        page.on("console", lambda message: self.faults.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: self.faults.append(f"error: {error.stack}"))
        page.on("dialog", lambda dialog: (self.faults.append("dialog"), dialog.dismiss()))
        page.on("request", lambda sent: sent.url == self.file or self.faults.append(sent.url))

    def open(self, path, address="#summary", size=(1280, 900), scheme="light", framed=False):
        """Loads a page afresh. If `framed`, it is shown as a notebook would."""
        if framed:
            text = html.escape(path.read_text(encoding="utf-8"))
            path = path.with_name("notebook.html")
            path.write_text(
                '<meta charset="utf-8"><iframe sandbox="allow-scripts allow-downloads" '
                f'width="900" height="650" srcdoc="{text}"></iframe>',
                encoding="utf-8",
            )
        if self.page.viewport_size != (viewport := {"width": size[0], "height": size[1]}):
            self.page.set_viewport_size(viewport)
        self.page.emulate_media(color_scheme=scheme)
        if self.file == path.as_uri():  # Another hash alone would load nothing.
            self.page.evaluate("address => history.replaceState(null, '', address || '#')", address)
            self.page.reload()
        else:
            self.file = path.as_uri()
            self.page.goto(self.file + address)
        self.view = self.page.frames[-1]
        return self

    @property
    def text(self):
        return self.view.locator("main").inner_text()

    @property
    def heading(self):
        return self.view.locator("h1").text_content()

    def count(self, selector):
        return self.view.locator(selector).count()

    def texts(self, selector):
        return self.view.locator(selector).all_text_contents()

    def navigate(self, action):
        """Does something that leads to another view, and waits for that view."""
        self.view.evaluate("() => { window.before = document.querySelector('main > div'); }")
        action()
        self.view.wait_for_function("() => !window.before.isConnected", timeout=10_000)

    def click(self, selector):
        self.navigate(self.view.locator(selector).first.click)

    def follow(self, name):
        """Follows a link, unless it is that of the present view."""
        link = self.view.locator(f'a:text-is("{name}")').first
        if link.evaluate("link => link.href !== location.href"):
            self.navigate(link.click)

    def go(self, address):
        """As with a bookmark."""
        self.view.evaluate(
            """address => location.hash === address || new Promise(shown => {
              addEventListener('hashchange', () => shown(), {once: true});
              location.hash = address;
            })""",
            address,
        )

    def search(self, label):
        box = self.view.locator("#search")
        box.fill(label)
        self.navigate(lambda: box.press("Enter"))

    def open_community(self, position):
        self.go(f"#community/{position + 1}")

    def figures(self):
        names, values = self.texts(".figures dt"), self.texts(".figures .value")
        return dict(zip(names, map(number, values), strict=True))

    def card(self, title):
        return self.view.locator(".card", has=self.view.get_by_role("heading", name=title))

    def rows(self, card=None):
        """Every row of a card's table by column name, from the present page of it to the last."""
        card = card or self.view.locator(".card", has=self.view.locator("table")).first
        return card.evaluate(ROWS)
