"""Opens the command's maps from disk in Chromium. `.ci/browser` runs this."""

import csv
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from geographiclib.geodesic import Geodesic
from playwright.sync_api import expect, sync_playwright
from stub_tile import TILE, TOWN

TILE_ADDRESS = re.compile(r"https://tiles\.openfreemap\.org/planet/latest/(\d+)/(\d+)/(\d+)\.pbf")
WATER = [0xCF, 0xE0, 0xEA, 255]
LAND = [0xF7, 0xF6, 0xF2, 255]
PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True, "device_scale_factor": 2}
HOSTILE = ["</script><script>alert(1)</script>", "<!--<script>", "<img src=x onerror=alert(1)>", "{plan} &amp; Zürich"]

# Where a point of the plan is in the window.
PIXEL = """(point) => {
    const { x, y } = shown.map.latLngToContainerPoint(toLatLng(shown.view.project(point)));
    const { left, top } = shown.map.getContainer().getBoundingClientRect();
    return [left + x, top + y];
}"""

# The red, green, blue and opacity that a pane has painted at a pixel of the window.
COLOUR = """([pane, x, y]) => {
    for (const canvas of [...shown.map.getPane(pane).querySelectorAll("canvas")].reverse()) {
        const { left, top, right, bottom, width } = canvas.getBoundingClientRect();
        if (x < left || x >= right || y < top || y >= bottom) continue;
        const ratio = canvas.width / width;
        return [...canvas.getContext("2d").getImageData((x - left) * ratio, (y - top) * ratio, 1, 1).data];
    }
}"""

LOOK_AT = """([point, zoom]) => {
    shown.map.setView(toLatLng(shown.view.project(point)), zoom, { reset: true });
}"""


class MapTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        playwright = sync_playwright().start()
        cls.addClassCleanup(playwright.stop)
        # Every request is answered by `answer`. Should one slip past it, no name resolves and no proxy is used.
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]
        cls.browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=offline)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.requests = []
        self.errors = []

    def tearDown(self):
        self.assertEqual(self.errors, [])
        for address in self.requests:
            self.assertRegex(address, TILE_ADDRESS)
            level, *place = map(int, TILE_ADDRESS.fullmatch(address).groups())
            self.assertTrue(level <= 14 and max(place) < 2**level, address)

    def open(self, *arguments, status=0, tile=TILE, **device):
        """Runs the command and opens its map. With no `tile`, the provider cannot be reached."""
        command = [os.environ["DISKCOVER"], *arguments, "-o", "plan.html", "-o", "plan.csv"]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, status, run.stderr)

        def answer(route):
            self.requests.append(route.request.url)
            if tile is None:
                route.abort()
            else:
                route.fulfill(body=tile, headers={"Access-Control-Allow-Origin": "*"})

        def note(message):
            # The browser itself reports each request that fails.
            if message.type == "error" and not (tile is None and "net::ERR_FAILED" in message.text):
                self.errors.append(message.text)

        context = self.browser.new_context(**device)
        self.addCleanup(context.close)
        context.route(re.compile("^(?!file:|blob:|data:)"), answer)
        self.page = context.new_page()
        self.page.on("console", note)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss()))
        self.page.goto((self.folder / "plan.html").as_uri())
        return self.page

    def pixel(self, point):
        return self.page.evaluate(PIXEL, point)

    def colour(self, point, pane="overlayPane"):
        return self.page.evaluate(COLOUR, [pane, *self.pixel(point)])

    def is_painted(self, point):
        return self.colour(point)[3] > 0

    def show_only_disks(self):
        for switch in self.page.get_by_label(re.compile("^(Region|Centers|Witness|Graticule)$")).all():
            switch.uncheck()

    def popup_at(self, point):
        self.page.mouse.click(*self.pixel(point))
        return self.page.locator(".popup").last

    def test_each_disk_is_drawn_and_a_planar_map_asks_for_nothing(self):
        centers = [[1, 1], [3, 1], [5, 1]]
        page = self.open("verify", "rect:8,2", "1 1\n3 1\n5 1", "--radius", "0.5", status=1)
        expect(page.locator("h1")).to_have_text("Fails 3 disks of radius 0.5 do not cover the whole region.")
        expect(page.get_by_label("Disks (3)")).to_be_checked()
        expect(self.popup_at([3, 1]).locator("h2, dd")).to_have_text(["Center 2", "3", "1", "0.5"])
        self.show_only_disks()
        self.assertEqual([self.is_painted([x, y - 0.45]) for x, y in centers], [True] * 3)
        self.assertEqual([self.is_painted([x, y - 0.55]) for x, y in centers], [False] * 3)
        self.assertFalse(self.is_painted([7, 1]))
        self.assertLess(self.pixel([0, 2])[1], self.pixel([0, 0])[1])
        self.assertEqual(self.requests, [])

    def test_y_runs_down_in_a_drawing(self):
        drawing = '<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0H4L0 3Z"/></svg>'
        (self.folder / "shape.svg").write_text(drawing)
        self.open("verify", "shape.svg", "1 1")
        self.assertGreater(self.pixel([0, 3])[1], self.pixel([0, 0])[1])

    def test_hostile_names_stay_text_and_the_download_is_the_csv(self):
        with (self.folder / "sites.csv").open("w", encoding="utf-8", newline="") as file:
            rows = [[index, 47, name, "<b>bold</b>"] for index, name in enumerate(HOSTILE)]
            csv.writer(file).writerows([["lon", "lat", "name", "<i>note"], *rows])
        options = ["--geographic", "--as", "points", "--sites", "sites.csv", "--radius", "10km", "--route"]
        page = self.open("solve", "sites.csv", *options)
        page.get_by_role("button", name="Layers").click()
        for index, name in enumerate(HOSTILE):
            texts = [name, str(index), "47", "10 km", "<b>bold</b>"]
            expect(self.popup_at([index, 47]).locator("h2, dd")).to_have_text(texts)
            page.evaluate("() => { shown.map.closePopup().stop(); }")
        expect(page.locator(".street-name").first).to_have_text(TOWN)
        expect(page.locator("img, b, i")).to_have_count(0)
        with page.expect_download() as download:
            page.get_by_role("button", name="Save centers as CSV").click()
        self.assertEqual(download.value.suggested_filename, "centers.csv")
        self.assertEqual(Path(download.value.path()).read_bytes(), (self.folder / "plan.csv").read_bytes())

    def test_the_street_map_is_painted_and_credited(self):
        page = self.open("verify", "box:-170,-60,170,60", "0 0", "--radius", "1km", status=1)
        # The one tile of the world, and an enlarged one of the finest level, whose middle is at 0.011 degrees.
        for zoom, middle, step in [(1, [0, 30], 90), (18, [0.011, 0.01], 0.001)]:
            page.evaluate(LOOK_AT, [middle, zoom])
            page.wait_for_function("() => !document.querySelector('.leaflet-tile:not(.leaflet-tile-loaded)')")
            self.assertEqual(self.colour([middle[0] - step, middle[1]], "tilePane"), WATER)
            self.assertEqual(self.colour([middle[0] + step, middle[1]], "tilePane"), LAND)
        expect(page.locator(".leaflet-control-attribution")).to_contain_text("© OpenMapTiles Data from OpenStreetMap")
        expect(page.locator("#notice")).to_be_hidden()

    def test_an_uncovered_point_tells_its_record(self):
        (self.folder / "towns.csv").write_text(f"name,people,lon,lat\nNear,10,8,47\n{HOSTILE[2]},5,9,48\nFar,7,9.5,48.5")
        page = self.open("verify", "towns.csv", "8 47", "--weight", "people", "--radius", "5km", "--covered", status=1)
        expect(self.popup_at([9, 48])).to_contain_text("people5")
        expect(page.locator(".popup h2")).to_have_text(f"{HOSTILE[2]} (not covered)")

    def test_the_page_works_without_tiles(self):
        for tile in (None, TILE[:-3]):
            page = self.open("verify", "box:8,47,9,48", "8.5 47.5", tile=tile)
            expect(page.locator("#notice")).to_be_visible()
            self.assertTrue(self.is_painted([8.2, 47.2]))
            expect(self.popup_at([8.5, 47.5])).to_contain_text("47.5")

    def test_the_policy_forbids_any_other_host(self):
        page = self.open("verify", "box:8,47,9,48", "8.5 47.5")
        blocked = page.evaluate("""() => new Promise((resolve) => {
            document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
            fetch("https://stub.invalid/").then(() => resolve("fetched"), () => {});
        })""")
        self.assertEqual(blocked, "connect-src")
        page.close()
        self.errors = [error for error in self.errors if "stub.invalid" not in error]

    def test_disks_are_geodesic_across_the_antimeridian_and_round_the_poles(self):
        cases = [
            ("box:178,-18,-178,-16", 179.5, -17, 300e3),
            ("box:0,60,40,80", 20, 75, 2500e3),
            ("circle:0,90,300km", 100, 89, 500e3),
            ("circle:0,-90,300km", 0, -90, 500e3),
            ("box:0,0,10,10", 5, 5, 15000e3),
        ]
        for region, longitude, latitude, radius in cases:
            page = self.open("verify", region, f"{longitude} {latitude}", "--geographic", "--radius", f"{radius}m")
            self.show_only_disks()
            for azimuth in (0, 70, 180, 250):
                # At zoom 14, 100 m are ten pixels or more.
                for beyond in (-100, 100):
                    end = Geodesic.WGS84.Direct(latitude, longitude, azimuth, radius + beyond)
                    point = [end["lon2"], end["lat2"]]
                    page.evaluate(LOOK_AT, [point, 14])
                    self.assertEqual(self.is_painted(point), beyond < 0, (region, azimuth, beyond))

    def test_a_region_across_the_antimeridian_is_shown_in_one_piece(self):
        page = self.open("verify", "box:178,-18,-178,-16", "-179 -17")
        west, east = self.pixel([178, -17])[0], self.pixel([182, -17])[0]
        self.assertTrue(0 < west < east - 100 < page.viewport_size["width"] - 100, (west, east))
        expect(self.popup_at([181, -17])).to_contain_text("-179")
        page.get_by_label("Projection").select_option("South Pole")
        expect(page.get_by_label("Graticule")).to_be_checked()
        self.assertTrue(self.is_painted([179, -17]))

    def test_ten_thousand_disks_on_a_phone(self):
        rows = (f"{8 + column / 100:.2f},{47 + row / 100:.2f}" for column in range(100) for row in range(100))
        (self.folder / "grid.csv").write_text("lon,lat\n" + "\n".join(rows))
        page = self.open("verify", "box:8,47,8.99,47.99", "grid.csv", **PHONE)
        self.assertEqual(page.evaluate("document.documentElement.scrollWidth"), 360)
        self.assertGreater(page.locator("#map").bounding_box()["height"], 450)
        page.evaluate(LOOK_AT, [[8.5, 47.5], 13])
        x, y = self.pixel([8.5, 47.5])
        page.touchscreen.tap(x + 15, y)
        expect(page.locator(".popup h2")).to_have_text("Center 5051")
        page.get_by_role("button", name="Layers").tap()
        expect(page.get_by_label("Disks (10000)")).to_be_visible()
