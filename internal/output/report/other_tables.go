package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// How many columns of a table that is shown as it is stored fit on the page, and on a terminal.
const pageColumns, summaryColumns = 16, 7

// commonTables have their places on the page whichever analysis wrote them.
var commonTables = []string{"results", "solutions", "variables", "duals", "frontier", "frontier_bands", "sensitivity"}

// otherTables names those that nothing else shows.
func (r *result) otherTables() []string {
	shown := commonTables
	if r.hasPolicyRegret() {
		shown = slices.Concat(shown, []string{"regret"})
	}
	if p, has := r.presenter().(tablePresenter); has {
		shown = slices.Concat(shown, p.ownTables())
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.Tables)), func(name string) bool { return slices.Contains(shown, name) })
}

// storedTable is the first rows and columns of a table, as they are.
func (r *result) storedTable(name string, rows, columns int) *table {
	stored, t := r.table(name), &table{Title: "The table " + words.Name(name)}
	all := slices.DeleteFunc(slices.Clone(stored.Columns), func(c *seek.Column) bool { return c.Name == "scenario" && r.Scenarios == 1 })
	shown := stored.All().Head(rows).Thin(rows)
	t.addStored(head(all, columns), shown)
	t.noteRest(len(shown), stored.Rows, "rows", words.Name(name))
	t.noteRest(len(t.Columns), int64(len(all)), "columns", words.Name(name))
	return t
}

func (r *result) drawOtherTables(p *page) {
	for _, name := range r.otherTables() {
		t := r.storedTable(name, pageRows, pageColumns)
		p.section(t.Title)
		t.Title = ""
		p.table(t)
		var meanings []string
		for _, c := range head(r.table(name).Columns, pageColumns) {
			if c.Meaning != "" && c.Role == "" && c.Name != "scenario" && len(t.Rows) > 0 {
				meanings = append(meanings, words.Name(c.Name)+": "+words.Clip(c.Meaning, longestMeaning)+".")
			}
		}
		p.caption("%s", strings.Join(meanings, " "))
	}
}
