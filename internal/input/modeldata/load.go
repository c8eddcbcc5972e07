package modeldata

import (
	"errors"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// TableNames lists the tables that a model reads, `settings` included, for table.Collect.
func TableNames(kind *models.Kind) []string {
	var names []string
	for _, spec := range kind.Tables {
		names = append(names, spec.Name)
	}
	return append(names, settingsTable.Name)
}

// source is a table on its way from a file into a Set.
type source struct {
	*layout
	sheet    *spreadsheet.Sheet // nil if the table is missing or cannot be read
	from     []int              // for each field its column in the sheet, or -1
	values   []*cells
	problems spreadsheet.Problems
	// unsound says that the keys are not known, so that references to them cannot be judged.
	unsound bool
}

// Load reads and checks a model's tables. The label is their path as messages show it.
// The error joins every problem found.
func Load(kind *models.Kind, label string, files spreadsheet.Files, o spreadsheet.Options) (*Set, error) {
	folder, err := spreadsheet.Open(label, files, o, TableNames(kind))
	if err != nil {
		return nil, err
	}
	s := &Set{catalog: &catalog{kind: kind, label: label, warnings: folder.Warnings()}}
	var sources []*source
	for i := range kind.Tables {
		sources = append(sources, openSource(folder, label, &kind.Tables[i], i))
		s.tables = append(s.tables, sources[i].layout)
	}
	settings := openSource(folder, label, &settingsTable, len(sources))
	all := append(slices.Clip(sources), settings)

	names := gatherNames(sources)
	var sheets []*spreadsheet.Sheet
	for _, src := range all {
		src.matchColumns(names)
		if src.sheet != nil {
			src.observeNumbers()
			sheets = append(sheets, src.sheet)
		}
	}
	settings.observeSettings(kind)
	problems := spreadsheet.SettleDecimals(sheets, o)

	for _, src := range sources {
		src.readCells(names)
		src.indexKeys()
		s.values = append(s.values, src.values)
	}
	for _, src := range sources {
		src.checkReferences(s.catalog, sources)
	}
	s.readSettings(settings, sources)

	for _, src := range all {
		problems = append(problems, src.problems.Err())
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	for _, sheet := range sheets {
		s.warnings = append(s.warnings, sheet.Warnings...)
	}
	return s, nil
}

func openSource(folder *spreadsheet.Folder, label string, spec *models.TableSpec, index int) *source {
	src := &source{layout: &layout{spec: spec, index: index, place: inputerr.Place{File: label, Detail: "table " + spec.Name}}}
	sheet, err := folder.Read(spec.Name, spec.Optional, fieldNames(spec.Columns))
	if err != nil {
		src.giveUp(err)
	} else if sheet != nil {
		src.sheet, src.place = sheet, sheet.Place
	}
	return src
}

func (src *source) giveUp(err error) {
	src.problems.Add(err)
	src.sheet, src.unsound = nil, true
}

func fieldNames(fields []models.Field) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}

func (src *source) observeNumbers() {
	for row, cells := range src.sheet.Rows {
		for i, field := range src.fields {
			if field.Type == models.Number && src.from[i] >= 0 {
				src.sheet.Observe(src.sheet.Lines[row], cells[src.from[i]])
			}
		}
	}
}

func (src *source) readCells(names *vocabulary) {
	if src.sheet != nil {
		src.dropTotals()
		src.lines = src.sheet.Lines
	}
	src.columns = make(map[string]int, len(src.fields))
	for i := range src.fields {
		field := &src.fields[i]
		src.columns[field.Name] = i
		src.values = append(src.values, blankCells(field, len(src.lines)))
		if src.from[i] >= 0 {
			src.readColumn(field, src.from[i], src.values[i], names)
		}
	}
	src.wide = fieldNames(src.fields[len(src.spec.Columns):])
}

func (src *source) readColumn(field *models.Field, from int, into *cells, names *vocabulary) {
	for row, line := range src.lines {
		cell := src.sheet.Rows[row][from]
		if cell.IsBlank() && field.Optional {
			continue
		}
		if field.Type == models.Text {
			cell = names.undoNumberFormat(cell)
		}
		value, err := interpret(field, cell, src.sheet.Number)
		if err != nil {
			src.problems.Add(src.sheet.At(line, field.Name).Errorf("%v", err))
		}
		into.put(row, value)
	}
}

func (src *source) indexKeys() {
	for _, name := range src.spec.Key {
		src.keys = append(src.keys, src.values[src.columns[name]].texts)
	}
	if len(src.keys) == 0 || src.unsound {
		return
	}
	src.rows = make(map[string]int, len(src.lines))
	for row, line := range src.lines {
		key := src.key(row)
		first, repeated := src.rows[joinKey(key)]
		switch {
		case !repeated:
			src.rows[joinKey(key)] = row
		case !src.lacksKey(key):
			src.problems.Add(src.sheet.At(line, "").Errorf("%q is already on line %d; a row's %s must not repeat",
				src.address(row), src.lines[first], strings.Join(src.spec.Key, ", ")))
		}
	}
}

// lacksKey reports whether a part of the key is wrongly blank, which has its own message.
func (src *source) lacksKey(key []string) bool {
	for i, part := range key {
		if part == "" && !src.keyField(i).Optional {
			return true
		}
	}
	return false
}

func (l *layout) keyField(part int) *models.Field { return &l.fields[l.columns[l.spec.Key[part]]] }

func (src *source) checkReferences(c *catalog, sources []*source) {
	for i, field := range src.fields {
		if field.Refers == "" {
			continue
		}
		other := c.table(field.Refers)
		check := func(name string, line int, column string) {
			if name == "" || name == field.Default || sources[other.index].unsound {
				return
			}
			if err := other.checkReference(name, !src.problems.Full()); err != nil {
				src.problems.Add(src.sheet.At(line, column).Errorf("%v", err))
			}
		}
		if i >= len(src.spec.Columns) {
			check(field.Name, src.place.Line, field.Name)
			continue
		}
		for row, name := range src.values[i].texts {
			check(name, src.lines[row], field.Name)
		}
	}
}
