package report_test

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ecosweep/ecosweep/examples"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

var screenshots = flag.String("screenshots", "", "a folder in which to save a picture of each example's report")

const wide, narrow = 1100, 375

// browser is a tab of headless Chromium.
type browser struct {
	ctx context.Context

	mutex    sync.Mutex
	messages []string
}

func startBrowser(t *testing.T) *browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal("chromium is not installed")
	} else if err != nil {
		t.Skip("chromium is not installed; `make test` installs it")
	}
	// The browser finds no host, and talks to the test through a pipe.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(closeTab)
	b, console := &browser{ctx: ctx}, chromedp.Console(ctx)
	go func() {
		for message, err := range console {
			b.mutex.Lock()
			if err == nil {
				b.messages = append(b.messages, message.String())
			}
			b.mutex.Unlock()
		}
	}()
	return b
}

func (b *browser) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

func evaluate[T any](t *testing.T, b *browser, script string) T {
	t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		t.Fatalf("%s: %v", script, err)
	}
	return value
}

// open shows a report. A narrow screen is a dark one that is touched.
func (b *browser) open(t *testing.T, o *outcome, width int64) {
	t.Helper()
	scheme, options := "light", []chromedp.EmulateViewportOption{}
	if width == narrow {
		scheme, options = "dark", append(options, chromedp.EmulateTouch)
	}
	colours := chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
		})
		return err
	})
	b.do(t, chromedp.EmulateViewport(width, 800, options...), colours, chromedp.Navigate((&url.URL{Scheme: "file", Path: o.path()}).String()))
}

// faults lists what sticks out of the window, labels that collide, and anything that was fetched.
const faults = `(() => {
  document.querySelectorAll("details").forEach((details) => (details.open = true));
  const page = document.documentElement, found = performance.getEntriesByType("resource").map((entry) => "fetched " + entry.name);
  if (page.scrollWidth > page.clientWidth) found.push("the page scrolls sideways");
  for (const chart of document.querySelectorAll(".chart")) {
    const labels = [...chart.querySelectorAll(".tick")].map((tick) => [tick.textContent, tick.getBoundingClientRect()]).filter(([, at]) => at.width > 0);
    labels.forEach(([text, a], i) => {
      if (a.left < 0 || a.right > page.clientWidth) found.push(text + " is cut off");
      for (const [other, b] of labels.slice(0, i))
        if (a.left < b.right && b.left < a.right && a.top < b.bottom - 3 && b.top < a.bottom - 3) found.push(text + " collides with " + other);
    });
  }
  return found;
})()`

func (b *browser) expectTidy(t *testing.T) {
	t.Helper()
	found := evaluate[[]string](t, b, faults)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for _, fault := range append(found, b.messages...) {
		t.Error(fault)
	}
	b.messages = nil
}

// centre scrolls to the page's nth mark, and returns where it is.
func (b *browser) centre(t *testing.T, nth int) (x, y float64) {
	t.Helper()
	at := evaluate[[2]float64](t, b, fmt.Sprintf(`(() => {
	  const mark = document.querySelectorAll("[data-tip]")[%d];
	  mark.scrollIntoView({block: "center"});
	  const at = mark.getBoundingClientRect();
	  return new Promise((done) => requestAnimationFrame(() => done([at.left + at.width / 2, at.top + at.height / 2])));
	})()`, nth))
	return at[0], at[1]
}

// tip returns the tooltip's text, or "" if it is hidden. It must lie inside the window.
func (b *browser) tip(t *testing.T) string {
	t.Helper()
	return squeeze(evaluate[string](t, b, `new Promise((done) => requestAnimationFrame(done)).then(() => {
	  const tip = document.getElementById("tip"), at = tip.getBoundingClientRect();
	  if (at.left < 0 || at.top < 0 || at.right > innerWidth || at.bottom > innerHeight) throw new Error("the tip is cut off");
	  return tip.hidden ? "" : tip.innerText;
	})`))
}

func TestEveryExampleInABrowser(t *testing.T) {
	b := startBrowser(t)
	pattern := examples.StudyFile
	if testenv.IsLong() {
		pattern = "*.yaml"
	}
	studies, _ := filepath.Glob(filepath.Join(testenv.Root(), "examples", "*", pattern))
	if len(studies) == 0 {
		t.Fatal("there are no examples")
	}
	for _, study := range studies {
		name := filepath.Base(filepath.Dir(study)) + "-" + strings.TrimSuffix(filepath.Base(study), ".yaml")
		t.Run(name, func(t *testing.T) {
			o := runPath(t, study)
			o.expectSound(t)
			for _, width := range []int64{wide, narrow} {
				b.open(t, o, width)
				b.photograph(t, fmt.Sprintf("%s-%d.png", name, width))
				b.expectTidy(t)
			}
		})
	}
}

func (b *browser) photograph(t *testing.T, name string) {
	t.Helper()
	if *screenshots == "" {
		return
	}
	picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	if err == nil {
		err = os.WriteFile(filepath.Join(*screenshots, name), picture, 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestAReaderPicksTheAxesAndSavesTheFigure(t *testing.T) {
	b := startBrowser(t)
	b.open(t, run(t, frontier), wide)
	// The script saves a PNG by clicking a link that it makes. Catching the click keeps the file off the disk.
	got := evaluate[struct {
		Page, Marks, SVG, Copy, Name string
		Width, Inked                 int
	}](t, b, `(async () => {
	  const [across, up] = document.querySelectorAll("select"), [svg, png] = document.querySelectorAll(".save a");
	  [across.value, up.value] = ["buried", "co2 (t)"];
	  up.dispatchEvent(new Event("change", {bubbles: true}));
	  const link = await new Promise((done) => {
	    HTMLAnchorElement.prototype.click = function () { done(this) };
	    png.dispatchEvent(new MouseEvent("click", {cancelable: true}));
	  });
	  const image = Object.assign(new Image(), {src: link.href});
	  await image.decode();
	  const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
	  context.drawImage(image, 0, 0);
	  const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
	  const copy = new XMLSerializer().serializeToString(document.querySelector("svg.chart"));
	  const marks = [...document.querySelectorAll(".marks circle")].map((mark) => mark.getAttribute("cx") + " " + mark.getAttribute("cy"));
	  return {Page: document.querySelector("figure").innerText, Marks: marks.join(", "), SVG: atob(svg.href.split(",")[1]),
	    Copy: copy, Name: link.download, Width: image.width, Inked: pixels.filter((pixel) => pixel === 0xffb27200).length};
	})()`)
	expectPoints(t, parseSVG(t, got.SVG), "[60 60 0] [790 640 100]")
	copied := parseSVG(t, got.Copy)
	copied.Children = copied.Children[:1] // the rest shows only in the page
	expectPoints(t, copied, "[60 60 0] [790 640 100]")
	expect(t, "saved figure", parseSVG(t, got.SVG).words(), []string{"| buried | co2 (t)"})
	expect(t, "figure", squeeze(got.Page), []string{"co2 (t) less is better 100 200", "50 60 buried"})
	if got.Marks != "96.30% 3.70%, 96.30% 23.83%, 3.70% 96.30%" || got.Name != "01-co2-against-buried.png" || got.Width != 3*640 || got.Inked < 1000 {
		t.Errorf("the marks are at %s; %s is %d wide, with %d pixels of the series' colour", got.Marks, got.Name, got.Width, got.Inked)
	}
	b.expectTidy(t)

	b.open(t, runPath(t, example("wio/eco-efficiency.yaml")), narrow)
	visible := evaluate[string](t, b, `[...document.querySelector("table").querySelectorAll("td")]
	  .filter((cell) => cell.getBoundingClientRect().right <= innerWidth).map((cell) => cell.textContent).join(" ")`)
	expect(t, "phone's part of the frontier's ends", visible, []string{"greatest factor[landfill_volume] 1.36099 1.01704"})
}

func TestTipsShowTheDecisionsBehindAPoint(t *testing.T) {
	b, o := startBrowser(t), run(t, frontier)
	expectTip := func(t *testing.T, phrases ...string) {
		t.Helper()
		expect(t, "tip", b.tip(t), phrases)
	}
	t.Run("by pointing near it", func(t *testing.T) {
		b.open(t, o, wide)
		x, y := b.centre(t, 0)
		b.do(t, chromedp.MouseEvent(input.DispatchMouseEventType("mouseMoved"), x-8, y-8))
		expectTip(t, "cost 6,000 co2 790 t Decisions", "landfill 60", "burn 30", "recycle 10")
		b.do(t, chromedp.MouseEvent(input.DispatchMouseEventType("mouseMoved"), 1, 1))
		if b.tip(t) != "" {
			t.Error("the tip stays when the pointer has left")
		}
	})
	t.Run("by keys", func(t *testing.T) {
		b.open(t, o, wide)
		// The menus of the two axes come first.
		b.do(t, chromedp.KeyEvent(kb.Tab+kb.Tab+kb.Tab), chromedp.KeyEvent(kb.ArrowRight))
		expectTip(t, "cost 6,600 co2 640 t", "landfill 60", "recycle 40")
	})
	t.Run("by a tap", func(t *testing.T) {
		b.open(t, o, narrow)
		b.do(t, chromedp.TapXY(b.centre(t, 2)))
		expectTip(t, "cost 9,000 co2 100 t Decisions recycle 100")
	})
	t.Run("on a map", func(t *testing.T) {
		b.open(t, run(t, bilevel), narrow)
		b.do(t, chromedp.TapXY(b.centre(t, 2*7+4)))
		expectTip(t, "best tax 40 fee 20", "3,000", "landfill 60")
		b.expectTidy(t)
	})
	t.Run("with markup in names", func(t *testing.T) {
		b.open(t, runFiles(t, markupStudy(markupFrontier, markupGrid)), narrow)
		b.do(t, chromedp.TapXY(b.centre(t, 0)))
		expectTip(t, "x["+markup+"] 60")
		if images := evaluate[int](t, b, "document.images.length"); images > 0 {
			t.Errorf("%d images", images)
		}
		b.expectTidy(t)
	})
}
