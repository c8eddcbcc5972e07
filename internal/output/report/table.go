package report

import (
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// table is text in rows and columns, for the terminal or the page.
type table struct {
	Title   string
	Columns []column
	Rows    []row
	Note    string
}

type column struct {
	Name, Unit string
	Numeric    bool
}

type row struct {
	// Group, if set, is a heading that starts at this row.
	Group string
	Cells []string
}

// add appends a column. All columns have the same length.
func (t *table) add(c column, texts []string) {
	c.Name, c.Unit = words.Name(c.Name), words.Name(c.Unit)
	t.Columns = append(t.Columns, c)
	for i, text := range texts {
		if i == len(t.Rows) {
			t.Rows = append(t.Rows, row{})
		}
		t.Rows[i].Cells = append(t.Rows[i].Cells, text)
	}
}

func (t *table) addNumbers(field frame.Field, values []float64) {
	t.add(column{field.Name, field.Unit, true}, words.Numbers(values))
}

// addMeasures appends some rows of columns of numbers.
func (t *table) addMeasures(columns []*seek.Column, rows []int64) {
	for _, c := range columns {
		t.addNumbers(c.Field, each(rows, c.Float))
	}
}

// addSettings appends some rows of parameters, limits or choices.
func (t *table) addSettings(columns []*seek.Column, rows []int64) {
	for _, c := range columns {
		t.add(column{c.Name, c.Unit, c.Type != frame.Text}, each(rows, func(row int64) string { return setting(c, row) }))
	}
}

// addStored appends some rows of columns of any type.
func (t *table) addStored(columns []*seek.Column, rows []int64) {
	for _, c := range columns {
		if c.Type == frame.Float {
			t.addNumbers(c.Field, each(rows, c.Float))
		} else {
			t.addSettings([]*seek.Column{c}, rows)
		}
	}
}

func (t *table) addShares(name string, shares []float64) {
	t.add(column{Name: name, Numeric: true}, each(shares, words.Percent))
}

// note adds a sentence under the table.
func (t *table) note(format string, args ...any) {
	t.Note = strings.TrimSpace(t.Note + " " + fmt.Sprintf(format, args...))
}

// noteRest says where the things that the table leaves out are.
func (t *table) noteRest(shown int, all int64, things, source string) {
	if int64(shown) < all {
		t.note("%s of %s %s are shown; the table %s has them all.", words.Int(shown), words.Int(all), things, source)
	}
}

// writeText lays the table out for a terminal.
func (t *table) writeText(out *strings.Builder) {
	const indent, gap = "  ", "  "
	names, units := each(t.Columns, func(c column) string { return c.Name }), each(t.Columns, func(c column) string { return c.Unit })
	lines := slices.DeleteFunc([][]string{names, units}, func(line []string) bool { return strings.Join(line, "") == "" })
	for _, r := range t.Rows {
		lines = append(lines, r.Cells)
	}
	widths := make([]int, len(t.Columns))
	for _, line := range lines {
		for k, text := range line {
			widths[k] = max(widths[k], runewidth.StringWidth(text))
		}
	}
	out.WriteString("\n" + t.Title + "\n")
	for _, line := range lines {
		padded := make([]string, len(line))
		for k, text := range line {
			padded[k] = runewidth.FillRight(text, widths[k])
			if t.Columns[k].Numeric {
				padded[k] = runewidth.FillLeft(text, widths[k])
			}
		}
		out.WriteString(strings.TrimRight(indent+strings.Join(padded, gap), " ") + "\n")
	}
	if t.Note != "" {
		out.WriteString(wrap(t.Note, indent, indent))
	}
}

// On a phone, a word longer than longWord may be broken, to leave room for the values beside it.
// In a tight table, so may one longer than wideWord.
const longWord, wideWord = 26, 12

// cellClass is the attribute that aligns a cell and lets its words break.
func cellClass(text string, numeric, heading bool) string {
	longest := 0
	for word := range strings.FieldsSeq(text) {
		longest = max(longest, runewidth.StringWidth(word))
	}
	class := pick(numeric, "number", "")
	if heading || !numeric {
		class += pick(longest > wideWord, " wide", "") + pick(longest > longWord, " long", "")
	}
	return pick(class == "", "", ` class="`+strings.TrimSpace(class)+`"`)
}

// HTML lays the table out for the page. A template would take longer than all the rest of a report.
func (t *table) HTML() template.HTML {
	var out strings.Builder
	out.WriteString("<table>")
	if slices.ContainsFunc(t.Columns, func(c column) bool { return c.Name != "" }) {
		out.WriteString("<thead><tr>")
		for _, c := range t.Columns {
			fmt.Fprintf(&out, "<th%s>%s<small>%s</small></th>", cellClass(c.Name, c.Numeric, true), html.EscapeString(c.Name), html.EscapeString(c.Unit))
		}
		out.WriteString("</tr></thead>")
	}
	for _, r := range t.Rows {
		if r.Group != "" {
			fmt.Fprintf(&out, `<tr class="group"><th colspan="%d">%s</th></tr>`, len(t.Columns), html.EscapeString(r.Group))
		}
		out.WriteString("\n<tr>")
		for k, text := range r.Cells {
			out.WriteString("<td" + cellClass(text, t.Columns[k].Numeric, false) + ">" + html.EscapeString(text) + "</td>")
		}
		out.WriteString("</tr>")
	}
	return template.HTML(out.String() + "</table>")
}
