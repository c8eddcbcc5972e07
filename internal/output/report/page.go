package report

import (
	"bytes"
	"crypto/sha256"
	_ "embed" // the page's template, style and script
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// FileName is the report's name in an output folder.
const FileName = "report.html"

// How much of a list the page shows.
const (
	pageRows     = 60
	pageMeasures = 100
	pageDetails  = 40
	pageWarnings = 20
	// sideBySide is how many solutions can be compared at a glance.
	sideBySide     = 12
	longestMeaning = 200
)

var (
	//go:embed assets/page.html
	pageTemplate string
	//go:embed assets/report.css
	pageStyle string
	//go:embed assets/tips.js
	tipScript string
	//go:embed assets/figures.js
	figureScript string
)

// page is what assets/page.html lays out.
type page struct {
	Name, Answer, Elaboration string
	Facts, Alerts, Warnings   []string
	Sections                  []*section
	tips                      *tips
	// figures are all that the sections hold, in order.
	figures []figure
	// drawnOutcomes is how many of the first outcomes the presenter has drawn against the parameters.
	drawnOutcomes int
	// embedded counts the bytes of the figures' files that the page holds.
	embedded int
	// stamp goes before the title of every saved figure.
	stamp string
}

type section struct {
	Title  string
	Blocks []block
}

// block is one of a paragraph, a caption, a listing, a table or some figures.
type block struct {
	Text, Caption, Code string
	Table               *table
	Figures             []figure
	// Legend is that of the small plots that follow.
	Legend template.HTML
	// Prose says that the table's cells are sentences.
	Prose bool
	// Tight says that names in the table may be broken, so that a phone shows its first numbers.
	Tight bool
	// Fold, if set, is a title under which the block is folded away.
	Fold string
}

// Options are a reader's wishes. The zero value is what a run writes.
type Options struct {
	// Figures, if set, is a folder that gets each figure as SVG, and its data as CSV.
	Figures string
	// X and Y, if set, name the measures on the axes of the frontier's chart.
	X, Y string
}

// Write makes report.html in dir, from the tables there, which m describes. The file appears by rename.
func Write(dir string, m *manifest.Manifest) error {
	_, err := Options{}.Write(dir, m)
	return err
}

// Write is the package's Write, with options. It returns the number of figures.
func (o Options) Write(dir string, m *manifest.Manifest) (figures int, err error) {
	r := open(dir, m)
	r.options = o
	if err := r.checkAxes(); err != nil {
		_ = r.close() // the first fault is enough
		return 0, err
	}
	p := r.page()
	if err := r.close(); err != nil {
		return 0, err
	}
	// The figures go first, so that they can be had from a folder that is read-only.
	if err := p.saveFigures(o.Figures); err != nil {
		return 0, err
	}
	text, err := p.render()
	if err != nil {
		return 0, err
	}
	return len(p.figures), writeFile(filepath.Join(dir, FileName), text)
}

func (r *result) page() *page {
	p := &page{Name: words.Name(r.Name), Alerts: append(r.answerCautions(), r.alerts()...), tips: newTips()}
	p.Answer, p.Elaboration, _ = strings.Cut(r.answer(), "\n")
	p.stamp = r.stamp()
	p.Facts = []string{r.Model.Kind + " model", pick(r.Analysis.Exact, "exact ", "") + r.Analysis.Kind + " analysis"}
	if r.Design != "" {
		p.Facts = append(p.Facts, r.Design+" design"+pick(r.Cross != nil, ", crossed with policies", ""))
	}
	p.Facts = append(p.Facts, strings.TrimSuffix(r.tally(), "."))
	p.Warnings = each(head(r.Warnings, pageWarnings), func(warning string) string { return words.Clip(warning, longestReason) })
	if rest := len(r.Warnings) - pageWarnings; rest > 0 {
		p.Warnings = append(p.Warnings, "The manifest has "+words.Int(rest)+" more.")
	}
	if r.Counts[optimal] > 0 {
		r.drawPolicies(p)
		r.presenter().draw(p)
		r.drawSensitivity(p)
		r.drawScenarios(p)
	}
	r.drawOtherTables(p)
	r.drawFailingRanges(p)
	r.drawFailures(p)
	r.drawAudit(p)
	r.drawProvenance(p)
	p.Sections = slices.DeleteFunc(p.Sections, func(s *section) bool { return len(s.Blocks) == 0 })
	return p
}

func (p *page) render() ([]byte, error) {
	// Parsing here, and not at start-up, spares every other command the cost.
	layout, err := template.New(FileName).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	tips, err := json.Marshal(p.tips) // it escapes <, > and &, so no name can end the script element
	if err != nil {
		return nil, err
	}
	pageScript := tipScript + figureScript
	digest := sha256.Sum256([]byte(pageScript))
	var text bytes.Buffer
	err = layout.Execute(&text, map[string]any{
		"Page": p, "Style": template.CSS(pageStyle), "Tips": template.JS(tips),
		"Script": template.JS(pageScript), "ScriptHash": base64.StdEncoding.EncodeToString(digest[:]),
	})
	return text.Bytes(), err
}

func (p *page) section(title string) { p.Sections = append(p.Sections, &section{Title: title}) }

// add appends a block to the last section, unless it has nothing to show.
func (p *page) add(b block) {
	b.Figures = p.draw(b.Figures)
	if b.Text+b.Caption+b.Code != "" || b.Legend != "" || len(b.Figures) > 0 || b.Table != nil && len(b.Table.Rows) > 0 {
		last := p.Sections[len(p.Sections)-1]
		last.Blocks = append(last.Blocks, b)
	}
}

func (p *page) say(format string, args ...any) { p.add(block{Text: fmt.Sprintf(format, args...)}) }

func (p *page) caption(format string, args ...any) {
	p.add(block{Caption: fmt.Sprintf(format, args...)})
}

// plots sets plots of the same series side by side, under one legend.
func (p *page) plots(figures []figure) {
	if len(figures) == 0 {
		return
	}
	if plot, is := figures[0].Chart.(*chart.Plot); is && plot.Small {
		p.add(block{Legend: plot.Legend()})
	}
	p.panels(figures)
}

func (p *page) figure(f figure)         { p.panels([]figure{f}) }
func (p *page) panels(figures []figure) { p.add(block{Figures: figures}) }
func (p *page) table(t *table)          { p.add(block{Table: t}) }
func (p *page) prose(t *table)          { p.add(block{Table: t, Prose: true}) }
func (p *page) folded(t *table)         { p.add(block{Table: t, Fold: t.Title}) }
