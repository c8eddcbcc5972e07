package report_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// By hand: the least cost is 6,000, with 60 t landfilled and 30 t burnt, and so 790 t of CO2.
// The least CO2 is 100 t, with all recycled for 9,000.
const preamble = `model: {kind: file, path: model.lp}
measures:
  co2: {expression: 10 landfill + 6 burn + recycle, unit: t}
  buried: landfill
`

const (
	solve     = "analysis: {kind: solve}\n"
	frontier  = "analysis: {kind: frontier, objectives: [{minimize: cost}, {minimize: co2}], points: exact}\n"
	frontier3 = "analysis: {kind: frontier, objectives: [{minimize: cost}, {minimize: co2}, {minimize: burn}], points: 3}\n"
	weights   = "analysis: {kind: weights, draws: 200, terms: [landfill, burn, recycle], tradeoff: [{minimize: cost}, {minimize: co2}]}\n"
	// Recycling caps what the follower will pay, so the revenue is greatest at a tax of 40 and a fee of 20: 60 × 40 + 30 × 20.
	bilevel = `analysis:
  kind: bilevel
  leader:
    maximize: tax * landfill + fee * burn
    choose:
      tax: {range: {from: 0, to: 60, step: 10}}
      fee: {values: [30, 0, 20, 10]}
  follower: {minimize: cost + tax * landfill + fee * burn}
`
)

// outcome is a finished run, and what was made of it.
type outcome struct {
	dir      string
	manifest *manifest.Manifest
	summary  string
	source   string
	page     *html.Node
}

// run runs a study of testdata/model.lp.
func run(t testing.TB, study string, flags ...string) *outcome {
	t.Helper()
	return runFiles(t, map[string]string{
		"study.yaml": preamble + study, "model.lp": testModel(t), "cases.csv": "rhs[waste],cost[landfill]\n80,40\n100,95\n500,50\n",
	}, flags...)
}

func testModel(t testing.TB) string {
	t.Helper()
	model, err := os.ReadFile("testdata/model.lp")
	if err != nil {
		t.Fatal(err)
	}
	return string(model)
}

func runFiles(t testing.TB, files map[string]string, flags ...string) *outcome {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return runPath(t, filepath.Join(dir, "study.yaml"), flags...)
}

func runPath(t testing.TB, study string, flags ...string) *outcome {
	t.Helper()
	o := &outcome{dir: t.TempDir()}
	if output, err := exec.Command(testenv.Binary(t), append([]string{"run", study, "--out", o.dir}, flags...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var err error
	if o.manifest, err = manifest.Read(o.dir); err != nil {
		t.Fatal(err)
	}
	o.present(t)
	return o
}

// present makes the summary and the page from the manifest as it now stands.
func (o *outcome) present(t testing.TB) {
	t.Helper()
	var summary strings.Builder
	if err := errors.Join(report.Write(o.dir, o.manifest), report.Summary(&summary, o.dir, o.manifest)); err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile(o.path())
	if err != nil {
		t.Fatal(err)
	}
	o.summary, o.source = summary.String(), string(source)
	if o.page, err = html.Parse(strings.NewReader(o.source)); err != nil {
		t.Fatal(err)
	}
	for _, hidden := range o.find("g", "sheet") {
		hidden.Parent.RemoveChild(hidden)
	}
}

func (o *outcome) path() string { return filepath.Join(o.dir, report.FileName) }

// find returns the page's elements with a tag and, unless it is empty, a class.
func (o *outcome) find(tag, class string) (found []*html.Node) {
	for node := range o.page.Descendants() {
		if node.Type == html.ElementNode && node.Data == tag && (class == "" || strings.Contains(" "+attribute(node, "class")+" ", " "+class+" ")) {
			found = append(found, node)
		}
	}
	return found
}

func attribute(node *html.Node, name string) string {
	for _, a := range node.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

// textOf is what a reader sees of an element, with one space between its parts.
func textOf(node *html.Node) string {
	var parts []string
	for inner := range node.Descendants() {
		if inner.Type == html.TextNode && inner.Parent.Data != "script" {
			parts = append(parts, inner.Data)
		}
	}
	return squeeze(strings.Join(parts, " "))
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func (o *outcome) expectOnPage(t testing.TB, phrases ...string) {
	t.Helper()
	expect(t, "page", textOf(o.find("body", "")[0]), phrases)
}

func (o *outcome) expectInSummary(t testing.TB, phrases ...string) {
	t.Helper()
	expect(t, "summary", squeeze(o.summary), phrases)
}

func expect(t testing.TB, what, text string, phrases []string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("the %s lacks %q:\n%.3000s", what, phrase, text)
		}
	}
}

// expectSound checks what holds for every report.
func (o *outcome) expectSound(t testing.TB) {
	t.Helper()
	if size := len(o.source); size > 5e6 {
		t.Errorf("the page has %d bytes", size)
	}
	text := savedFile.ReplaceAllString(o.source, "") + o.summary
	for _, f := range o.figures(t) {
		text += f.svg + fmt.Sprint(f.rows)
	}
	for _, slip := range []string{"NaN", "Inf%", "+Inf", "-Inf", "%!", "ZgotmplZ", "9223372036854775808"} {
		if strings.Contains(text, slip) {
			t.Errorf("the page or the summary holds %q", slip)
		}
	}
	answer := textOf(o.find("h1", "")[0])
	if !strings.HasSuffix(answer, ".") || !strings.HasPrefix(squeeze(o.summary), answer) {
		t.Errorf("the page opens with %q, and the summary is\n%s", answer, o.summary)
	}
	if lines := strings.Count(o.summary, "\n"); lines > 60 {
		t.Errorf("the summary has %d lines", lines)
	}
	o.expectOnPage(t, "Reproduce this run", "ecosweep run")
}
