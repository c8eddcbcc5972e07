// Package scenariotable reads a file with one scenario in each row: CSV, TSV, .xlsx, Parquet or Arrow.
// It tells the inputs from the remarks and the label, and leaves out a spreadsheet's totals.
package scenariotable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/columnar"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const labelHeader = "label"

// remarkHeaders head the columns that are for people, unless the study names them.
var remarkHeaders = []string{"scenario", labelHeader, "description", "note", "notes", "comment", "comments", "remark", "remarks"}

// Table is a list of scenarios.
type Table struct {
	// Header names every column of the file.
	Header []string
	// Inputs are the columns that are no remarks.
	Inputs []spreadsheet.Column
	// Labels has each scenario's name, or is nil if the file has no such column.
	Labels   []string
	Warnings []string

	file string
	// lines holds each scenario's line in the file or, where rows have no lines, its row from 1.
	lines    []int
	hasLines bool
	remarks  []spreadsheet.Column
}

// Read reads a file's contents. The declared names are inputs whatever they look like.
func Read(name string, data []byte, format spreadsheet.Options, declared []string) (*Table, error) {
	t := &Table{file: name, hasLines: !columnar.Is(name, data)}
	read := t.readColumnar
	if t.hasLines {
		read = func(data []byte, declared []string) ([]spreadsheet.Column, error) {
			return t.readSheet(data, format, declared)
		}
	}
	columns, err := read(data, declared)
	if err != nil {
		return nil, err
	}
	for _, column := range columns {
		t.Header = append(t.Header, column.Name)
		isRemark := strings.HasPrefix(column.Name, "#") || slices.Contains(remarkHeaders, spreadsheet.Fold(column.Name))
		if isRemark && !slices.Contains(declared, column.Name) {
			t.remarks = append(t.remarks, column)
		} else {
			t.Inputs = append(t.Inputs, column)
		}
	}
	t.readLabels()
	t.dropTotals()
	return t, nil
}

func (t *Table) readSheet(data []byte, format spreadsheet.Options, declared []string) ([]spreadsheet.Column, error) {
	records, err := spreadsheet.ReadRecords(t.file, data, format, declared)
	if err != nil {
		return nil, err
	}
	t.lines, t.Warnings = records.Lines, records.Warnings
	return records.Columns(), nil
}

func (t *Table) readColumnar(data []byte, declared []string) ([]spreadsheet.Column, error) {
	columns, err := columnar.Read(t.file, data)
	if err != nil {
		return nil, err
	}
	columns = slices.DeleteFunc(columns, func(column spreadsheet.Column) bool {
		if column.Name == "" {
			t.warn(inputerr.Place{File: t.file}, "a column has no name, and is not read")
		}
		return column.Name == ""
	})
	titles := make([]string, len(columns))
	for i, column := range columns {
		titles[i] = column.Name
	}
	if repeated := spreadsheet.Respell(titles, declared); repeated != nil {
		return nil, inputerr.Place{File: t.file}.Errorf("the column %q appears twice, or holds records", repeated[0])
	}
	for i, title := range titles {
		columns[i].Name = title
	}
	for row := 0; len(columns) > 0 && row < columns[0].Len(); row++ {
		t.lines = append(t.lines, row+1)
	}
	return columns, nil
}

func (t *Table) readLabels() {
	at := slices.IndexFunc(t.remarks, func(c spreadsheet.Column) bool { return spreadsheet.Fold(c.Name) == labelHeader })
	if at < 0 {
		return
	}
	column := &t.remarks[at]
	if column.Unreadable != "" {
		t.warn(inputerr.Place{File: t.file}, "the column %q is left blank: %s", column.Name, column.Unreadable)
	}
	t.Labels = make([]string, t.Len())
	for row := range t.Labels {
		t.Labels[row] = column.At(row).String()
	}
}

// Len is the number of scenarios.
func (t *Table) Len() int { return len(t.lines) }

// Place is that of a scenario's row.
func (t *Table) Place(scenario int) inputerr.Place {
	if t.hasLines {
		return inputerr.Place{File: t.file, Line: t.lines[scenario]}
	}
	return inputerr.Place{File: t.file, Detail: fmt.Sprintf("row %d", t.lines[scenario])}
}

func (t *Table) warn(at inputerr.Place, format string, args ...any) {
	t.Warnings = append(t.Warnings, at.Errorf(format, args...).Error())
}
