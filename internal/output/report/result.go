// Package report presents a finished run: in a few lines on the terminal, and as the page report.html.
//
// Both read only the rows that they show, and every list in them has a limit, so neither their size nor
// their memory grows with the study. Where they show a part of something, they say so.
package report

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

const optimal = "optimal"

// statuses are in the order of how much they need the reader's attention.
var statuses = []string{"error", "time_limit", "unbounded", "infeasible", "rejected", optimal}

// result is an output folder that is open for reading.
type result struct {
	*manifest.Manifest
	dir     string
	options Options
	study   studyKeys
	tables  map[string]*seek.Table
	faults  []error
	// varied is nil until parameters has been called.
	varied []*seek.Column
	// sampled is nil until outcomes has been called.
	sampled *outcomes
}

func open(dir string, m *manifest.Manifest) *result {
	return &result{Manifest: m, dir: dir, study: readStudyKeys(m.Study), tables: map[string]*seek.Table{}}
}

// close reports whether everything that was read could be read.
func (r *result) close() error {
	for _, t := range r.tables {
		r.faults = append(r.faults, t.Close())
	}
	return errors.Join(r.faults...)
}

// table opens a table on first use. One that the run did not write, or that cannot be read, is empty.
func (r *result) table(name string) *seek.Table {
	if t, ok := r.tables[name]; ok {
		return t
	}
	r.tables[name] = &seek.Table{}
	if info, written := r.Tables[name]; written {
		path := filepath.Join(r.dir, name+".arrow")
		t, err := seek.Open(path)
		if err == nil {
			r.tables[name] = t
			if t.Rows != info.Rows {
				err = fmt.Errorf("%s has %d rows, and the manifest says %d", path, t.Rows, info.Rows)
			}
		}
		r.faults = append(r.faults, err)
	}
	return r.tables[name]
}

// rows finds a scenario in a table.
func (r *result) rows(table string, scenario int64) seek.Span {
	t := r.table(table)
	return t.Column("scenario").Find(t.All(), scenario)
}

// firstRow is where a scenario starts in `results`, or a row that has no values.
func (r *result) firstRow(scenario int64) int64 {
	if rows := r.rows("results", scenario); rows.Len() > 0 {
		return rows.From
	}
	return -1
}

// objective is the column `objective`, under the name of what it holds.
func (r *result) objective() frame.Field {
	return frame.Field{Name: r.Analysis.Objective.Name, Unit: r.table("results").Column("objective").Unit}
}

// isOptimal reads the column `status`. A table without one holds only what is optimal.
func isOptimal(status *seek.Column, row int64) bool {
	return status.Type != frame.Text || string(status.Bytes(row)) == optimal
}

// bestRow finds the first optimal row whose value best meets a goal, or else the span's first row.
func bestRow(t *seek.Table, rows seek.Span, values *seek.Column, goal manifest.Goal) int64 {
	status, best, peak := t.Column("status"), rows.From, math.NaN()
	for row := range rows.Each() {
		// The status is read only for a row that would lead.
		if value := values.Float(row); better(goal, value, peak) && isOptimal(status, row) {
			best, peak = row, value
		}
	}
	return best
}

// otherMeasures lists a table's measures, without those of the given names.
func otherMeasures(t *seek.Table, except ...string) []*seek.Column {
	return slices.DeleteFunc(t.WithRole(frame.RoleMeasure), func(c *seek.Column) bool { return slices.Contains(except, c.Name) })
}

// better reports whether a beats b. Anything beats a missing value.
func better(goal manifest.Goal, a, b float64) bool {
	if goal.Maximize {
		a, b = -a, -b
	}
	return a < b || known(a) && !known(b)
}

func known(value float64) bool { return !math.IsNaN(value) }
