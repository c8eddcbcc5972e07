package report

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/discover"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// A run's own report looks for the causes of failure only as far as it can do so in about a second.
const (
	discoveredCells = 400_000
	discoveredBytes = 256 << 20
	discoveredBoxes = 3
)

const (
	listedValues      = 8
	discoveryGlossary = "Coverage is the box's share of all the cases, and density the share of its rows that are cases. " +
		"A p-value is the chance of that density if the limit played no part."
)

// DiscoverySummary writes the boxes that were found, for a terminal.
func DiscoverySummary(w io.Writer, _ *manifest.Manifest, found *discover.Result) error {
	var out strings.Builder
	out.WriteString(wrap(discoveryAnswer(found), "", ""))
	for i := range found.Boxes {
		boxTable(found, i).writeText(&out)
	}
	if len(found.Boxes) > 0 {
		out.WriteString("\n" + wrap(discoveryGlossary, "", ""))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// DiscoveryPage writes them as a page with figures.
func DiscoveryPage(w io.Writer, m *manifest.Manifest, found *discover.Result) error {
	p := &page{Name: words.Name(m.Name), Answer: discoveryAnswer(found), Warnings: found.Warnings, tips: newTips()}
	p.Facts = []string{"scenario discovery", words.Count(found.Parameters, "parameter")}
	if len(found.Boxes) > 0 {
		p.section("Where " + words.Name(found.Where))
		drawBoxes(p, found)
	}
	text, err := p.render()
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

// drawFailingRanges shows the ranges of the parameters in which scenarios have no optimum, if any stand out.
func (r *result) drawFailingRanges(p *page) {
	if r.Points != r.Scenarios || r.Counts[optimal] == 0 || r.Counts[optimal] == r.Points || r.Tables["results"].Bytes > discoveredBytes {
		return
	}
	options := discover.Defaults()
	options.Where, options.Boxes, options.Cells = "status != optimal", discoveredBoxes, discoveredCells
	// It fails for a table without parameters, and a damaged one is reported by the other sections.
	found, err := discover.Find(context.Background(), r.dir, r.Manifest, options)
	if err != nil || len(found.Boxes) == 0 {
		return
	}
	p.section("Where scenarios have no optimum")
	p.say("%s", discoveryAnswer(found))
	for _, warning := range found.Warnings {
		p.caption("Note that %s.", warning)
	}
	drawBoxes(p, found)
	p.caption("ecosweep discover does the same for any condition.")
}

func discoveryAnswer(found *discover.Result) string {
	where := words.Name(found.Where)
	switch found.Cases {
	case 0:
		return fmt.Sprintf("None of the %s has %s.", words.Count(found.Rows, "row"), where)
	case found.Rows:
		return fmt.Sprintf("Every row has %s, so no range of the parameters stands out.", where)
	}
	cases := fmt.Sprintf("%s of %s rows (%s) %s %s.", words.Int(found.Cases), words.Int(found.Rows),
		words.Percent(float64(found.Cases)/float64(found.Rows)), pick(found.Cases == 1, "has", "have"), where)
	covered := words.Percent(float64(found.Covered()) / float64(found.Cases))
	switch len(found.Boxes) {
	case 0:
		return cases + " No range of the parameters holds more of them than chance would; more scenarios may show one."
	case 1:
		return fmt.Sprintf("%s One box holds %s of these cases.", cases, covered)
	}
	return fmt.Sprintf("%s %d boxes together hold %s of these cases.", cases, len(found.Boxes), covered)
}

func boxTable(found *discover.Result, i int) *table {
	b := found.Boxes[i]
	t := &table{Title: fmt.Sprintf("Box %d: coverage %s, density %s", i, words.Percent(b.Coverage), words.Percent(b.Density))}
	t.add(column{Name: "parameter"}, each(b.Limits, func(l discover.Limit) string { return words.Name(l.Parameter) }))
	t.add(column{Name: "in the box"}, each(b.Limits, limitInWords))
	t.add(column{Name: "in the study"}, each(b.Limits, func(l discover.Limit) string {
		if l.Values != nil {
			return words.Count(len(l.Values)+len(l.Others), "value")
		}
		return words.Short(l.Least, 4) + " to " + words.Short(l.Greatest, 4)
	}))
	t.addShares("density without it", each(b.Limits, func(l discover.Limit) float64 { return l.DensityWithout }))
	t.add(column{Name: "p-value", Numeric: true}, each(b.Limits, func(l discover.Limit) string {
		const least = 1e-9
		return pick(l.PValue < least, "< 1e-09", fmt.Sprintf("%.2g", l.PValue))
	}))
	t.note("It has %s in %s.", words.Count(b.Cases, "case"), words.Count(b.Rows, "row"))
	if b.NewCases < b.Cases {
		t.note("%s of the cases %s in no earlier box.", words.Int(b.NewCases), pick(b.NewCases == 1, "is", "are"))
	}
	return t
}

func limitInWords(l discover.Limit) string {
	low, high, unit := words.Setting(l.Low), words.Setting(l.High), strings.TrimRight(" "+words.Name(l.Unit), " ")
	switch {
	case len(l.Values) > listedValues && len(l.Others) < len(l.Values):
		return "all but " + words.List(each(l.Others, words.Name), listedValues)
	case l.Values != nil:
		return words.List(each(l.Values, words.Name), listedValues)
	case l.Low == l.High:
		return low + unit
	case l.Low == l.Least:
		return "up to " + high + unit
	case l.High == l.Greatest:
		return "from " + low + unit
	}
	return low + " to " + high + unit
}

func drawBoxes(p *page, found *discover.Result) {
	for i, b := range found.Boxes {
		p.table(boxTable(found, i))
		p.panels([]figure{boxFigure(i, b), trajectoryFigure(i, b, found.Cases)})
	}
	p.caption("%s", discoveryGlossary)
}

func boxFigure(i int, b discover.Box) figure {
	s := b.Scatter
	if s == nil {
		return figure{}
	}
	points := func(rows [][2]float64) []chart.Point {
		return each(rows, func(row [2]float64) chart.Point { return chart.Point{X: row[0], Y: row[1]} })
	}
	axis := func(l discover.Limit) chart.Axis {
		return chart.Axis{Title: words.Name(l.Parameter + pick(l.Unit == "", "", " ("+l.Unit+")"))}
	}
	outline := points([][2]float64{{s.X.Low, s.Y.Low}, {s.X.High, s.Y.Low}, {s.X.High, s.Y.High}, {s.X.Low, s.Y.High}, {s.X.Low, s.Y.Low}})
	caption := "Coloured points are cases, grey rings are other rows, and the line is the box."
	if slices.ContainsFunc(b.Limits, func(l discover.Limit) bool { return l.Parameter != s.X.Parameter && l.Parameter != s.Y.Parameter }) {
		caption += " Only rows within its other limits are drawn."
	}
	return figure{Title: fmt.Sprint("The rows around box ", i), Caption: caption, Chart: &chart.Plot{X: axis(s.X), Y: axis(s.Y), Small: true, Series: []chart.Series{
		{Source: "other rows", Colour: chart.Grey, Hollow: true, Points: points(s.Others)},
		{Source: "cases", Colour: 1, Points: points(s.Cases)},
		{Source: "box", Line: outline},
	}}}
}

func trajectoryFigure(i int, b discover.Box, cases int) figure {
	steps := each(b.Trajectory, func(s discover.Step) chart.Point { return chart.Point{X: s.Coverage, Y: s.Density} })
	found := chart.Point{X: float64(b.NewCases) / float64(cases), Y: float64(b.NewCases) / float64(b.NewRows), Label: fmt.Sprint("box ", i)}
	return figure{
		Title:   fmt.Sprint("Peeling towards box ", i),
		Caption: "A smaller box is denser and covers less" + pick(i > 0, ", among the rows that earlier boxes left.", "."),
		Chart: &chart.Plot{
			X: chart.Axis{Title: "coverage"}, Y: chart.Axis{Title: "density"}, Small: true,
			Series: []chart.Series{{Source: "peeling", Line: steps}}, Landmarks: []chart.Point{found},
		},
	}
}
