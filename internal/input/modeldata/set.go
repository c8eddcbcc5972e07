// Package modeldata checks a user's tables against a model's description of them, and applies a
// study's overrides to their cells by address.
package modeldata

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// Set is a model's tables and settings. Any number of goroutines may read it and derive from it,
// while none changes it.
type Set struct {
	*catalog
	// values holds each table's columns and, last, one column for each setting. Nothing reachable
	// from it is ever written: a change copies the path to the column.
	values  [][]*cells
	changes *change
	// owned holds the columns that the present Edit has copied, and so may write.
	owned map[*cells]bool
	// isTrial says that changes are only checked.
	isTrial bool
}

// catalog is what no override can change.
type catalog struct {
	kind     *models.Kind
	label    string
	tables   []*layout
	settings []*setting // in the order of kind.Settings
	named    map[string]settingSlot
	warnings []string
}

// layout is a table's rows and columns, without the values.
type layout struct {
	spec    *models.TableSpec
	index   int
	place   inputerr.Place // of the header
	lines   []int
	fields  []models.Field // spec.Columns, then the wide ones
	columns map[string]int
	wide    []string
	keys    [][]string     // the columns of spec.Key
	rows    map[string]int // by joined key

	indexing  sync.Once
	addressed map[string][]int // the rows by address, once one is looked up
}

// cells is a column. Numbers fills numbers, Text fills texts, and YesNo fills flags and texts.
type cells struct {
	numbers []float64
	texts   []string
	flags   []bool
}

// change is a link in the list of overrides applied, the latest first.
type change struct {
	target  *Target
	earlier *change
}

// keySeparator cannot occur in a cell.
const keySeparator = "\x00"

// Warnings lists what was read in a way that the user may not expect.
func (s *Set) Warnings() []string { return s.warnings }

// Derive returns a copy that can be changed without changing s. It costs one small allocation.
func (s *Set) Derive() *Set {
	derived := *s
	return &derived
}

// Edit returns a copy with the changes that apply makes to it. Each column is copied once, however
// many changes it gets. After a change has failed, apply must return an error.
func (s *Set) Edit(apply func(*Set) error) (*Set, error) {
	edited := s.Derive()
	edited.owned = map[*cells]bool{}
	if err := apply(edited); err != nil {
		return nil, err
	}
	edited.owned = nil
	return edited, nil
}

// Trial returns a copy on which a change reports its fault and does nothing, in a time that does
// not depend on the size of the table.
func (s *Set) Trial() *Set {
	trial := s.Derive()
	trial.isTrial = true
	return trial
}

// Inputs returns the set, as it is now, in the form that a model reads.
func (s *Set) Inputs(solve func(*models.Problem) ([]float64, error)) models.Inputs {
	return &view{set: *s, solve: solve}
}

func (c *catalog) table(name string) *layout {
	for _, l := range c.tables {
		if l.spec.Name == name {
			return l
		}
	}
	panic(fmt.Sprintf("the model %s describes no table %q", c.kind.Name, name))
}

// find returns the row with that key, whose blank last parts may be left out, or -1.
func (l *layout) find(key ...string) int {
	joined := make([]byte, 0, 128)
	for i := range max(len(key), len(l.keys)) {
		if i < len(key) {
			joined = append(joined, key[i]...)
		}
		joined = append(joined, keySeparator...)
	}
	if row, found := l.rows[string(joined)]; found {
		return row
	}
	return -1
}

// errorf returns an error at a place, which names the override that last changed the cell.
// Column -1 stands for the whole row.
func (s *Set) errorf(at inputerr.Place, table, column, row int, format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	for c := s.changes; c != nil; c = c.earlier {
		if c.target.covers(table, column, row) {
			return c.target.place.Errorf("with %s changed: %v", c.target.address, at.Errorf("%s", cause))
		}
	}
	return at.Errorf("%s", cause)
}

// view implements models.Inputs.
type view struct {
	set   Set
	solve func(*models.Problem) ([]float64, error)
}

func (v *view) Table(name string) models.Table {
	l := v.set.table(name)
	return &tableView{set: &v.set, layout: l, values: v.set.values[l.index]}
}

func (v *view) Number(name string) float64 {
	column, row := v.set.setting(name, models.Number)
	return column.numbers[row]
}

func (v *view) Text(name string) string {
	column, row := v.set.setting(name, models.Text)
	return column.texts[row]
}

func (v *view) Yes(name string) bool {
	column, row := v.set.setting(name, models.YesNo)
	return column.flags[row]
}

func (v *view) Errorf(name, format string, args ...any) error {
	s := &v.set
	slot := s.slotInForce(name)
	at := s.settings[slot.setting].places[slot.row]
	if at.File == "" {
		at = inputerr.Place{File: s.label, Detail: fmt.Sprintf("setting %q", name)}
	}
	return s.errorf(at, len(s.tables), slot.setting, slot.row, format, args...)
}

func (v *view) Solve(p *models.Problem) ([]float64, error) { return v.solve(p) }

// tableView implements models.Table.
type tableView struct {
	set *Set
	*layout
	values []*cells
}

func (t *tableView) Len() int               { return len(t.lines) }
func (t *tableView) Wide() []string         { return t.wide }
func (t *tableView) Find(key ...string) int { return t.find(key...) }

func (t *tableView) Numbers(column string) []float64 { return t.column(column, models.Number).numbers }
func (t *tableView) Texts(column string) []string    { return t.column(column, models.Text).texts }
func (t *tableView) Flags(column string) []bool      { return t.column(column, models.YesNo).flags }

func (t *tableView) column(name string, as models.Type) *cells {
	i, found := t.columns[name]
	if !found || !readableAs(t.fields[i].Type, as) {
		panic(fmt.Sprintf("the table %s has no column %q of that type", t.spec.Name, name))
	}
	return t.values[i]
}

// readableAs lets a model read a yes/no column as text, to tell a blank from a no.
func readableAs(held, asked models.Type) bool {
	return held == asked || held == models.YesNo && asked == models.Text
}

func (t *tableView) Errorf(row int, column, format string, args ...any) error {
	line := t.place.Line
	if row >= 0 {
		line = t.lines[row]
	}
	index, found := t.columns[column]
	if !found {
		index = -1
	}
	return t.set.errorf(spreadsheet.CellPlace(t.place, line, column), t.index, index, row, format, args...)
}

// blankCells returns a column of that many blank cells, which hold the field's default.
func blankCells(field *models.Field, rows int) *cells {
	c := &cells{}
	switch field.Type {
	case models.Number:
		c.numbers = make([]float64, rows)
	case models.YesNo:
		c.flags = make([]bool, rows)
		fallthrough
	case models.Text:
		c.texts = make([]string, rows)
	}
	blank := defaultOf(field)
	for row := range rows {
		c.put(row, blank)
	}
	return c
}

func (c *cells) put(row int, value content) {
	if c.numbers != nil {
		c.numbers[row] = value.number
		return
	}
	c.texts[row] = value.text
	if c.flags != nil {
		c.flags[row] = value.text == yes
	}
}

func (c *cells) isBlank(row int) bool {
	if c.numbers != nil {
		return math.IsNaN(c.numbers[row])
	}
	return c.texts[row] == ""
}

func (c *cells) clone() *cells {
	return &cells{numbers: slices.Clone(c.numbers), texts: slices.Clone(c.texts), flags: slices.Clone(c.flags)}
}

// gather returns a column of some rows, and their places in it.
func (c *cells) gather(rows []int) (few *cells, places []int) {
	places = make([]int, len(rows))
	for i := range places {
		places[i] = i
	}
	return &cells{numbers: gather(c.numbers, rows), texts: gather(c.texts, rows), flags: gather(c.flags, rows)}, places
}

func gather[T any](all []T, rows []int) (some []T) {
	for i := 0; all != nil && i < len(rows); i++ {
		some = append(some, all[rows[i]])
	}
	return some
}

// key returns the parts of a row's key.
func (l *layout) key(row int) []string {
	parts := make([]string, len(l.keys))
	for i, column := range l.keys {
		parts[i] = column[row]
	}
	return parts
}

func joinKey(parts []string) string { return strings.Join(parts, keySeparator) + keySeparator }
