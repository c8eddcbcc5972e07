package modeldata

import (
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// matchColumns decides what each column of the sheet is: a fixed column, a wide one, or notes.
func (src *source) matchColumns(names *vocabulary) {
	src.fields = slices.Clone(src.spec.Columns)
	src.from = slices.Repeat([]int{-1}, len(src.fields))
	if src.sheet == nil {
		return
	}
	var others []int
	for column, title := range src.sheet.Header {
		switch i := fieldIndex(src.spec.Columns, title); {
		case i < 0 && column == 0 && src.hasKeyInCorner():
			src.from[fieldIndex(src.fields, src.spec.Key[0])] = column
		case i < 0:
			others = append(others, column)
		case src.from[i] >= 0:
			src.problems.Add(src.place.Errorf("the column %q appears twice", src.fields[i].Name))
		default:
			src.from[i] = column
		}
	}
	if slices.Max(append(src.from, -1)) < 0 && len(src.fields) > 0 {
		src.giveUp(src.noHeader())
		return
	}
	misspelt, wide := map[string]bool{}, map[string]bool{}
	for _, column := range others {
		title := src.sheet.Header[column]
		if meant := src.misspelling(column, names); meant != "" {
			misspelt[meant] = true
			src.problems.Add(src.place.Errorf("the table has no column %q; did you mean %q? If it holds notes, name it \"notes\"", title, meant))
		} else if src.isWide(column, names) {
			src.addWide(column, names.spelling(title, src), wide)
		} else {
			src.passOver(column)
		}
	}
	src.checkRequired(misspelt)
}

func fieldIndex(fields []models.Field, title string) int {
	folded := spreadsheet.Fold(title)
	return slices.IndexFunc(fields, func(field models.Field) bool { return spreadsheet.Fold(field.Name) == folded })
}

// hasKeyInCorner reports whether the sheet is a matrix whose row names have no header.
func (src *source) hasKeyInCorner() bool {
	header := src.sheet.Header
	return src.spec.Wide != nil && len(src.spec.Key) == 1 && header[0] == "" && titled(src.sheet, src.spec.Key[0]) < 0
}

// titled returns the column with that name, or -1.
func titled(sheet *spreadsheet.Sheet, name string) int {
	return slices.IndexFunc(sheet.Header, func(title string) bool { return spreadsheet.Fold(title) == spreadsheet.Fold(name) })
}

func (src *source) noHeader() error {
	expected := fieldNames(src.spec.Columns)
	hint := ""
	if len(src.sheet.Header) == 1 {
		hint = "; if the cells are separated in an unusual way, set `delimiter` beside `path` in the study"
	} else if first := src.sheet.Header[0]; slices.ContainsFunc(expected, func(name string) bool { return spreadsheet.Resembles(first, name) }) {
		hint = inputerr.Suggest(first, expected)
	}
	return src.place.Errorf("no row is a header with the columns of %s (%s); this row starts with %.60q%s",
		src.spec.Name, strings.Join(expected, ", "), src.sheet.Header[0], hint)
}

// misspelling returns the missing fixed column that a column was probably meant to be, or "".
func (src *source) misspelling(column int, names *vocabulary) string {
	title := src.sheet.Header[column]
	if src.spec.Wide != nil && names.isKey(title) {
		return ""
	}
	hasNumbers := src.hasNumbers(column)
	var candidates []string
	for i, field := range src.spec.Columns {
		switch {
		case src.from[i] >= 0 || spreadsheet.IsNotesOn(title, field.Name) && !hasNumbers:
		case spreadsheet.IsTypo(title, field.Name):
			candidates = append(candidates, field.Name)
		case src.spec.Wide != nil && src.spec.Wide.Refers == "": // the user's own names may be anything
		case spreadsheet.Resembles(title, field.Name) || hasNumbers && spreadsheet.Resembles(field.Name, title):
			candidates = append(candidates, field.Name)
		}
	}
	meant, _ := inputerr.Nearest(title, candidates)
	return meant
}

func (src *source) hasNumbers(column int) bool {
	return slices.ContainsFunc(src.sheet.Rows, func(cells []spreadsheet.Value) bool { return spreadsheet.LooksNumeric(cells[column]) })
}

func (src *source) isEmpty(column int) bool {
	return !slices.ContainsFunc(src.sheet.Rows, func(cells []spreadsheet.Value) bool { return !cells[column].IsBlank() })
}

// isWide tells a column of a matrix from notes. A known name is never notes, whatever its cells.
func (src *source) isWide(column int, names *vocabulary) bool {
	switch title := src.sheet.Header[column]; {
	case src.spec.Wide == nil || title == "":
		return false
	case names.isKey(title) || spreadsheet.LooksNumeric(spreadsheet.Text(title)):
		return true
	case spreadsheet.IsNotesName(title):
		if !src.allNumbers(column) || !strings.Contains(spreadsheet.Fold(title), "_") {
			return false
		}
		// "Point source" may be a sector.
		src.sheet.Warn(src.place, "the column %q has only numbers, and is read as data; if it holds notes, name it \"notes\"", title)
		return true
	}
	return src.spec.Wide.Type != models.Number || src.hasNumbers(column) || src.isEmpty(column)
}

func (src *source) allNumbers(column int) bool {
	return src.hasNumbers(column) && !slices.ContainsFunc(src.sheet.Rows, func(cells []spreadsheet.Value) bool {
		return !cells[column].IsBlank() && !spreadsheet.LooksNumeric(cells[column])
	})
}

func (src *source) addWide(column int, name string, seen map[string]bool) {
	if seen[name] {
		src.problems.Add(src.place.Errorf("the column %q appears twice", name))
		return
	}
	seen[name] = true
	field := *src.spec.Wide
	field.Name = name
	src.fields, src.from = append(src.fields, field), append(src.from, column)
}

// passOver says so when a column that is not read could be data.
func (src *source) passOver(column int) {
	title := src.sheet.Header[column]
	switch {
	case title == "" && src.spec.Wide != nil && src.hasNumbers(column) && column > 0:
		src.problems.Add(src.place.Errorf("the column after %q has numbers and no name", src.sheet.Header[column-1]))
	case title == "" && src.hasNumbers(column):
		src.sheet.Warn(src.place, "a column has numbers and no name, and is not read")
	case title == "" || spreadsheet.Fold(title) == "notes" || spreadsheet.IsNotesName(title) && !src.allNumbers(column):
	case src.spec.Wide != nil:
		src.sheet.Warn(src.place, "the column %q is taken as notes, not as a column of the matrix", title)
	case src.hasNumbers(column) || src.lacksText():
		src.sheet.Warn(src.place, "the column %q is taken as notes; the columns of %s are %s",
			title, src.spec.Name, strings.Join(fieldNames(src.spec.Columns), ", "))
	}
}

// lacksText reports whether a fixed column that holds words is missing, so that notes could be it.
func (src *source) lacksText() bool {
	for i, field := range src.spec.Columns {
		if src.from[i] < 0 && field.Type != models.Number {
			return true
		}
	}
	return false
}

func (src *source) checkRequired(misspelt map[string]bool) {
	for i, field := range src.spec.Columns {
		if src.from[i] >= 0 {
			continue
		}
		isKey := slices.Contains(src.spec.Key, field.Name)
		if !field.Optional && !misspelt[field.Name] {
			src.problems.Add(src.place.Errorf("the column %q is missing", field.Name))
		}
		if isKey && (!field.Optional || misspelt[field.Name]) {
			// Rows that differ only in this column would look repeated.
			src.unsound = true
		}
	}
}
