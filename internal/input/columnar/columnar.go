// Package columnar reads users' Parquet and Arrow files into columns of numbers and text.
package columnar

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// maxCells limits a table to a gigabyte of numbers, however well its file is compressed.
const maxCells = 128 << 20

var errTooLarge = fmt.Errorf("the table has more than the limit of %d cells", maxCells)

type format struct {
	name      string
	signature string
	endings   []string
	read      func(data []byte) ([]spreadsheet.Column, error)
}

var formats = []format{
	{"Parquet", "PAR1\x15", []string{".parquet", ".pq"}, readParquet},
	{"Arrow", "ARROW1\x00\x00", []string{".arrow", ".feather", ".ipc"}, readArrowFile},
	{"Arrow", "\xff\xff\xff\xff", []string{".arrows"}, readArrowStream},
}

// formatOf goes by a file's first bytes, and by its name where they prove nothing.
func formatOf(name string, data []byte) *format {
	at := slices.IndexFunc(formats, func(f format) bool { return bytes.HasPrefix(data, []byte(f.signature)) })
	if at < 0 {
		at = slices.IndexFunc(formats, func(f format) bool { return slices.Contains(f.endings, strings.ToLower(filepath.Ext(name))) })
	}
	if at < 0 {
		return nil
	}
	return &formats[at]
}

// Is reports whether a file is, or is named as, Parquet or Arrow.
func Is(name string, data []byte) bool { return formatOf(name, data) != nil }

// Read returns the columns of a file for which Is holds. Null and NaN are blank, a truth value is
// the text true or false, and text that reads as a number is one. Its failures are input errors.
func Read(name string, data []byte) (columns []spreadsheet.Column, err error) {
	f := formatOf(name, data)
	unreadable := func(cause any) error {
		return inputerr.Place{File: name}.Errorf("this cannot be read as %s: %v", f.name, cause)
	}
	defer func() {
		// The library panics on some damaged files.
		if cause := recover(); cause != nil {
			columns, err = nil, unreadable(cause)
		}
	}()
	if columns, err = f.read(data); err != nil {
		return nil, unreadable(err)
	}
	for i := range columns {
		columns[i].Name = cleanText(columns[i].Name)
	}
	// pandas saves the row numbers of a filtered frame under such a name.
	return slices.DeleteFunc(columns, func(c spreadsheet.Column) bool { return strings.HasPrefix(c.Name, "__index_level_") }), nil
}

func cleanText(text string) string { return spreadsheet.Clean(strings.ToValidUTF8(text, "?")) }

func textCell(text string) spreadsheet.Value {
	cell := spreadsheet.Text(cleanText(text))
	if number, isNumber := spreadsheet.ParseNumber(cell.Text); isNumber {
		cell.Number, cell.IsNumber = number, true
	}
	return cell
}

// scaled is the float nearest to a decimal that is stored as whole digits and a number of places.
func scaled(digits string, places int32) float64 {
	number, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(int(-places)), 64) // beyond range it is infinite, which callers refuse
	return number
}

// leaveBlank gives blank rows to a column whose type has no meaning as a cell.
func leaveBlank(column *spreadsheet.Column, rows int, kind any) {
	column.Numbers = append(column.Numbers, slices.Repeat([]float64{math.NaN()}, rows)...)
	column.Unreadable = fmt.Sprintf("its type is %v, and only numbers and text are read", kind)
}
