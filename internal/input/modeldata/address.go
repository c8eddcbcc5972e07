package modeldata

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// Target is the cells that an address names. It serves the set that resolved it and all derived from that.
type Target struct {
	address string
	place   inputerr.Place
	table   int // the number of tables, for settings
	parts   []part
}

// part is a target's rows in one column or setting.
type part struct {
	column int
	rows   []int // ascending
}

// covers reports whether the target holds a cell or, with column -1, any cell of a row.
func (t *Target) covers(table, column, row int) bool {
	return t.table == table && slices.ContainsFunc(t.parts, func(p part) bool {
		return (column < 0 || p.column == column) && slices.Contains(p.rows, row)
	})
}

// Addresses lists what can be overridden, as short patterns.
func (s *Set) Addresses() []string {
	var addresses []string
	for _, l := range s.tables {
		if len(l.lines) == 0 {
			continue
		}
		for _, field := range l.spec.Columns {
			if !slices.Contains(l.spec.Key, field.Name) {
				addresses = append(addresses, l.spec.Name+"[*]."+field.Name)
			}
		}
		if len(l.wide) > 0 {
			addresses = append(addresses, l.spec.Name+"[*].*")
		}
	}
	for _, setting := range s.settings {
		addresses = append(addresses, setting.field.Name)
		if len(setting.names) > 1 {
			addresses = append(addresses, setting.field.Name+"[*]")
		}
	}
	return addresses
}

// Resolve finds the cells of `table[row].column`, or a setting. An exact name wins over a wildcard.
// Errors about the address, and later about values given to it, are reported at the place.
func (s *Set) Resolve(address string, at inputerr.Place) (*Target, error) {
	t := &Target{address: address, place: at, table: len(s.tables)}
	text := spreadsheet.Clean(address)
	name, rest, bracket := strings.Cut(text, "[")
	l := s.tableNamed(name)
	var err error
	switch setting, isCell := strings.CutSuffix(rest, "].value"); {
	case isCell && spreadsheet.Fold(name) == settingsTable.Name:
		t.parts, err = s.resolveSetting(setting)
	case l != nil && strings.Contains(rest, "]."):
		t.table = l.index
		t.parts, err = l.resolve(rest)
	case l != nil && fieldIndex(s.kind.Settings, name) < 0:
		err = fmt.Errorf("a cell of this table is addressed as %s[%s].column, and its columns are %s",
			l.spec.Name, strings.Join(l.spec.Key, ","), shortList(l.changeable()))
	case bracket && strings.Contains(rest, "].") && !strings.HasSuffix(rest, "]"):
		err = fmt.Errorf("the model %s has no table %q%s", s.kind.Name, name, inputerr.Suggest(name, TableNames(s.kind)))
	default:
		t.parts, err = s.resolveSetting(text)
	}
	if err != nil {
		return nil, at.Errorf("%s: %v", address, err)
	}
	return t, nil
}

func (c *catalog) tableNamed(name string) *layout {
	for _, l := range c.tables {
		if spreadsheet.Fold(l.spec.Name) == spreadsheet.Fold(name) {
			return l
		}
	}
	return nil
}

func (c *catalog) resolveSetting(pattern string) ([]part, error) {
	slot, _, err := c.findSetting(pattern)
	if err == nil {
		return []part{{column: slot.setting, rows: []int{slot.row}}}, nil
	}
	var parts []part
	for i, setting := range c.settings {
		var rows []int
		for row, name := range setting.names {
			// Without brackets a pattern means general values, to which a scale must apply only once.
			if Match(pattern, name) && (row > 0) == strings.Contains(pattern, "[") {
				rows = append(rows, row)
			}
		}
		if rows != nil {
			parts = append(parts, part{column: i, rows: rows})
		}
	}
	if parts == nil {
		return nil, err
	}
	return parts, nil
}

// resolve reads "row].column". Either may itself hold "].", so each place to cut is tried.
func (l *layout) resolve(text string) ([]part, error) {
	var firstErr error
	for cut := range len(text) {
		if !strings.HasPrefix(text[cut:], "].") {
			continue
		}
		rows, rowErr := l.findRows(strings.TrimSpace(text[:cut]))
		columns, columnErr := l.findColumns(strings.TrimSpace(text[cut+2:]))
		if rowErr == nil && columnErr == nil {
			parts := make([]part, len(columns))
			for i, column := range columns {
				parts[i] = part{column: column, rows: rows}
			}
			return parts, nil
		}
		firstErr = cmp.Or(firstErr, rowErr, columnErr)
	}
	return nil, firstErr
}

// address is a row's key as addresses write it, without its blank last parts.
// A table with no key numbers its rows from 1.
func (l *layout) address(row int) string {
	if len(l.keys) == 0 {
		return strconv.Itoa(row + 1)
	}
	key := l.key(row)
	for len(key) > 1 && key[len(key)-1] == "" {
		key = key[:len(key)-1]
	}
	return strings.Join(key, ",")
}

// spellings are the other ways to write a row's key: in full, and without any of its blank parts.
func (l *layout) spellings(row int) []string {
	key := l.key(row)
	full := strings.Join(key, ",")
	return []string{l.address(row), full, strings.Join(slices.DeleteFunc(key, func(part string) bool { return part == "" }), ",")}
}

// generalAddress is the address of the row that this one overrides: its key without the optional parts.
func (l *layout) generalAddress(row int) string {
	var parts []string
	for i, part := range l.key(row) {
		if !l.keyField(i).Optional {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ",")
}

var spacesAtCommas = strings.NewReplacer(" , ", ",", ", ", ",", " ,", ",")

func (l *layout) findRows(pattern string) ([]int, error) {
	if len(l.lines) == 0 {
		return nil, fmt.Errorf("the table %s is missing or has no rows", l.spec.Name)
	}
	tight := spacesAtCommas.Replace(pattern)
	fits := func(name string) bool { return Match(tight, spacesAtCommas.Replace(name)) }
	rows := l.rowsAt(pattern)
	if rows == nil && strings.Contains(pattern, "*") {
		rows = l.rowsWhere(func(row int) bool { return slices.ContainsFunc(l.spellings(row), fits) || fits(l.generalAddress(row)) })
		if rows != nil {
			return rows, nil
		}
	}
	if rows == nil {
		rows = l.rowsWhere(func(row int) bool { return slices.ContainsFunc(l.spellings(row), fits) })
	}
	switch {
	case len(rows) > 1:
		return nil, fmt.Errorf("this fits both line %d and line %d of %s, whose keys join to the same text; rename one", l.lines[rows[0]], l.lines[rows[1]], l.spec.Name)
	case rows == nil:
		known := make([]string, len(l.lines))
		for row := range known {
			known[row] = l.address(row)
		}
		return nil, fmt.Errorf("the table %s has no row %q%s", l.spec.Name, pattern, inputerr.Suggest(pattern, known))
	}
	return rows, nil
}

func (l *layout) rowsWhere(holds func(row int) bool) (rows []int) {
	for row := range l.lines {
		if holds(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// findColumns returns the column of that name, else the columns of numbers that fit the pattern.
func (l *layout) findColumns(pattern string) ([]int, error) {
	column, found := l.columns[pattern]
	if !found && !strings.Contains(pattern, "*") {
		column = fieldIndex(l.fields, pattern)
		found = column >= 0
	}
	if found && slices.Contains(l.spec.Key, l.fields[column].Name) {
		return nil, errors.New("this column is a part of the row's key, and cannot be changed")
	}
	if found {
		return []int{column}, nil
	}
	var columns []int
	for i, field := range l.fields {
		if field.Type == models.Number && Match(pattern, field.Name) {
			columns = append(columns, i)
		}
	}
	if columns == nil {
		return nil, fmt.Errorf("the table %s has no column %q%s", l.spec.Name, pattern, inputerr.Suggest(pattern, l.changeable()))
	}
	return columns, nil
}

func (l *layout) changeable() []string {
	return slices.DeleteFunc(fieldNames(l.fields), func(name string) bool { return slices.Contains(l.spec.Key, name) })
}

func shortList(names []string) string {
	const most = 12
	if len(names) > most {
		names = append(names[:most:most], "…")
	}
	return strings.Join(names, ", ")
}
