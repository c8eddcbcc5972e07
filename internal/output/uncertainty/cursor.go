package uncertainty

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// pass reads several tables side by side, one scenario at a time. It keeps its first error,
// after which its cursors have no rows, so the caller checks only what close returns.
type pass struct {
	ctx   context.Context
	study *study
	stops []func()
	err   error
}

func (s *study) newPass(ctx context.Context) *pass { return &pass{ctx: ctx, study: s} }

// scenarios counts through the design, until an error.
func (p *pass) scenarios() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for scenario := range p.study.design.Len() {
			if p.err != nil || !yield(scenario) {
				return
			}
		}
	}
}

func (p *pass) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

func (p *pass) close() error {
	for _, stop := range slices.Backward(p.stops) {
		stop()
	}
	return p.err
}

// cursor is a position in a table that is sorted by scenario.
type cursor struct {
	// fields lists all the table's columns.
	fields []frame.Field
	row    int

	// columns are those asked for, starting with the scenario, and hold the current part of the table.
	columns  []*frame.Column
	nextPart func() (*frame.Frame, bool)
}

var errStopped = errors.New("the rest of the table is not needed")

// open returns a cursor before a table's first row. Ask for its columns before moving it.
func (p *pass) open(table string) *cursor {
	c := &cursor{row: -1, nextPart: func() (*frame.Frame, bool) { return nil, false }}
	c.column("scenario")
	reader, err := frame.Open(p.study.path(table))
	if err != nil {
		p.fail(err)
		return c
	}
	c.fields = reader.Fields
	next, stop := iter.Pull(func(yield func(*frame.Frame) bool) {
		err := reader.Scan(columnNames(c.columns), func(part *frame.Frame) error {
			if !yield(part) {
				return errStopped
			}
			return p.ctx.Err()
		})
		if !errors.Is(err, errStopped) {
			p.fail(errors.Join(err, p.ctx.Err()))
		}
	})
	c.nextPart, p.stops = next, append(p.stops, reader.Close, stop)
	return c
}

// column asks for a column. Its value in the current row is at the index c.row.
func (c *cursor) column(name string) *frame.Column {
	if i := slices.Index(columnNames(c.columns), name); i >= 0 {
		return c.columns[i]
	}
	column := &frame.Column{Field: frame.Field{Name: name}}
	if i := slices.IndexFunc(c.fields, func(f frame.Field) bool { return f.Name == name }); i >= 0 {
		column.Field = c.fields[i]
	}
	c.columns = append(c.columns, column)
	return column
}

// withRole asks for all the columns of a role.
func (c *cursor) withRole(role frame.Role) []*frame.Column {
	var columns []*frame.Column
	for _, field := range c.fields {
		if field.Role == role {
			columns = append(columns, c.column(field.Name))
		}
	}
	return columns
}

// next moves to the scenario's next row, if it has one. It passes over the rows of earlier scenarios.
func (c *cursor) next(scenario int64) bool {
	for {
		for scenarios := c.columns[0].Ints; c.row+1 < len(scenarios); {
			if scenarios[c.row+1] > scenario {
				return false
			}
			c.row++
			if scenarios[c.row] == scenario {
				return true
			}
		}
		part, ok := c.nextPart()
		if !ok {
			return false
		}
		for i, column := range part.Columns {
			*c.columns[i] = *column
		}
		c.row = -1
	}
}

// read copies the current row of some columns of numbers.
func (c *cursor) read(columns []*frame.Column, into []float64) {
	for i, column := range columns {
		into[i] = column.Floats[c.row]
	}
}

func columnNames(columns []*frame.Column) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	return names
}

// points is a cursor over the table `results`.
type points struct {
	*cursor
	status  *frame.Column
	choices bool // the points are choices
}

func (p *pass) openPoints() points {
	c := p.open("results")
	return points{c, c.column("status"), p.study.findings.Analysis.Outcome() == manifest.BestPoint}
}

func (p points) optimal() bool { return p.status.Texts[p.row] == "optimal" }

// unknown reports whether the current point has no proven answer. Unlike an infeasible point,
// it may hide a better solution than any that its scenario shows. So does an unbounded one,
// unless it is a leader's choice, to which the follower then simply has no answer.
func (p points) unknown() bool {
	status := p.status.Texts[p.row]
	return status == "error" || status == "time_limit" || status == "unbounded" && !p.choices
}

// allKnown reads a scenario's points, and reports whether none is unknown.
func (p points) allKnown(scenario int64) bool {
	known := true
	for p.next(scenario) {
		known = known && !p.unknown()
	}
	return known
}
