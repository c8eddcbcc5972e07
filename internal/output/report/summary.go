package report

import (
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// What fits on a terminal.
const (
	lineWidth       = 100
	summaryRows     = 10
	summaryMeasures = 4
	summaryReasons  = 3
)

// Summary writes what a run found in a few lines. The tables in dir are those that m describes.
func Summary(w io.Writer, dir string, m *manifest.Manifest) error {
	r := open(dir, m)
	var out strings.Builder
	out.WriteString(wrap(r.answer(), "", ""))
	for _, caution := range r.answerCautions() {
		out.WriteString(wrap(caution, "", "  "))
	}
	for _, t := range r.summaryTables() {
		if len(t.Rows) > 0 || len(t.Columns) == 0 && t.Note != "" {
			t.writeText(&out)
		}
	}
	out.WriteString("\n" + wrap(r.tally(), "", ""))
	for _, reason := range head(r.reasons(summaryReasons), summaryReasons) {
		out.WriteString(wrap(strings.TrimSuffix(reason.where()+": "+reason.message, ": "), "  ", "    "))
	}
	if r.Audit != nil {
		out.WriteString(wrap(r.auditOutcome(), "", ""))
		for _, d := range head(r.Audit.Disagreements, summaryReasons) {
			out.WriteString(wrap(r.place(d.Scenario, d.Point)+": "+words.Clip(d.Message, longestReason), "  ", "    "))
		}
	}
	out.WriteString("Tables: " + dir + " (" + strings.Join(slices.Sorted(maps.Keys(m.Tables)), ", ") + ")\n")
	out.WriteString("Report: " + filepath.Join(dir, FileName) + "\n")
	if err := r.close(); err != nil {
		return err
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (r *result) summaryTables() []*table {
	if r.Counts[optimal] == 0 {
		return nil
	}
	tables := r.presenter().summary()
	for _, name := range head(r.otherTables(), 2) {
		tables = append(tables, r.storedTable(name, summaryRows, summaryColumns))
	}
	switch {
	case r.hasPolicyRegret():
		tables = append([]*table{r.regretOfPolicies().ranking(summaryRows)}, tables...)
	case r.Cross != nil:
		tables = append(tables, r.policyRanges(summaryRows))
	case r.Scenarios > summaryRows:
		tables = append(tables, r.rangeTable(summaryRows))
	}
	return append(tables, r.leadingIndices())
}

// answer is what the run found, in a sentence.
func (r *result) answer() string {
	if r.Counts[optimal] == 0 {
		return r.stamp() + r.answerWithoutOptimum()
	}
	if answer := r.policyAnswer(); answer != "" {
		return answer
	}
	return r.stamp() + r.presenter().answer()
}

func (r *result) answerWithoutOptimum() string {
	if r.Points == 0 && r.Partial != nil {
		return "No point has been solved yet."
	}
	for _, status := range statuses {
		if r.Counts[status] != r.Points || r.Points == 0 {
			continue
		}
		if r.Points == 1 {
			return "There is no optimal solution: the one point " + statusPhrase(status, 1) + "."
		}
		return "There is no optimal solution: all " + words.Int(r.Points) + " points " + statusPhrase(status, r.Points) + "."
	}
	return "There is no optimal solution at any of the " + words.Count(r.Points, "point") + "."
}

// answerCautions are the limits of the answer.
func (r *result) answerCautions() []string {
	if p, has := r.presenter().(cautioner); has && r.Counts[optimal] > 0 {
		return append(r.partialCautions(), p.cautions()...)
	}
	return r.partialCautions()
}

// tally counts the points by status.
func (r *result) tally() string {
	text := words.Count(r.Points, "point")
	if r.Scenarios > 1 && r.presentScenarios() != r.Points {
		text += " in " + r.scenarioCount()
	}
	var counts []string
	for _, status := range slices.Backward(statuses) {
		switch n := r.Counts[status]; {
		case n == 0:
		case n == r.Points && n > 1:
			return text + ", all " + status + "."
		case n == r.Points:
			return text + ", " + status + "."
		default:
			counts = append(counts, words.Int(n)+" "+status)
		}
	}
	return strings.TrimSuffix(text+": "+strings.Join(counts, ", "), ": ") + "."
}

// wrap breaks a paragraph into lines. The first has one indent, and the rest another.
func wrap(text, first, rest string) string {
	var out strings.Builder
	line, empty := first, true
	for word := range strings.FieldsSeq(text) {
		if !empty && runewidth.StringWidth(line+" "+word) > lineWidth {
			out.WriteString(line + "\n")
			line, empty = rest, true
		}
		if !empty {
			line += " "
		}
		line, empty = line+word, false
	}
	return out.String() + line + "\n"
}
